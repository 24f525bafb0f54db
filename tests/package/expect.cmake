# What the tests of the packages share.
function(run)
    execute_process(COMMAND ${ARGN} OUTPUT_VARIABLE output OUTPUT_STRIP_TRAILING_WHITESPACE
        COMMAND_ERROR_IS_FATAL ANY)
    set(output "${output}" PARENT_SCOPE)
endfunction()

function(expect_output pattern)
    run(${ARGN})
    if(NOT output MATCHES "${pattern}")
        message(FATAL_ERROR "${ARGN} printed '${output}', which lacks '${pattern}'")
    endif()
endfunction()

function(expect_in_file path)
    file(READ ${path} text)
    foreach(pattern IN LISTS ARGN)
        if(NOT text MATCHES "${pattern}")
            message(FATAL_ERROR "${path} lacks '${pattern}'")
        endif()
    endforeach()
endfunction()

# The folder has our licence, the terms of the MIT licence and of Unicode's data, and a copyright line for each package.
function(expect_notices folder)
    expect_in_file(${folder}/LICENSE "MIT License")
    list(TRANSFORM ARGN APPEND " [0-9.]+: Copyright [^\n]*[A-Z]" OUTPUT_VARIABLE copyrights)
    expect_in_file(${folder}/THIRD-PARTY-NOTICES.txt ${copyrights}
        "MIT licence:\n\nPermission is hereby granted" "Unicode, Inc")
    if(Spectre.Console IN_LIST ARGN)
        expect_in_file(${folder}/THIRD-PARTY-NOTICES.txt "Glenn Chappell and Ian Chai")
    endif()
endfunction()

set(library_dependencies System.IO.Hashing System.Numerics.Tensors)
set(command_dependencies ${library_dependencies} System.CommandLine Spectre.Console Spectre.Console.Ansi)
