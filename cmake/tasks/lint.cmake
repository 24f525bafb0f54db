# Runs every linter, then names those that objected.
require_dotnet()
require_tool(CLANG_FORMAT clang-format clang-format)
require_tool(RUN_CLANG_TIDY run-clang-tidy clang-tidy)
require_tool(SHELLCHECK shellcheck shellcheck)

set(objections "")
function(lint name)
    message(STATUS "Running ${name}")
    execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${root}
        RESULT_VARIABLE status OUTPUT_VARIABLE report ERROR_VARIABLE report)
    if(NOT status EQUAL 0)
        message(NOTICE "${report}")
        set(objections ${objections} "${name}" PARENT_SCOPE)
    endif()
endfunction()

function(find_sources variable)
    set(patterns "")
    foreach(folder bridge examples managed native tests tools)
        list(TRANSFORM ARGN PREPEND ${root}/${folder}/ OUTPUT_VARIABLE in_folder)
        list(APPEND patterns ${in_folder})
    endforeach()
    file(GLOB_RECURSE found RELATIVE ${root} ${patterns})
    set(${variable} ${found} PARENT_SCOPE)
endfunction()

find_sources(native_sources *.c *.cpp *.h *.hpp)
find_sources(scripts *.sh *.bash)

lint(shellcheck ${SHELLCHECK} build.sh .ci/run ${scripts})
lint(clang-format ${CLANG_FORMAT} --dry-run --Werror ${native_sources})
run(${DOTNET} tool restore --tool-manifest ${root}/.config/dotnet-tools.json --verbosity quiet)
lint(CSharpier ${DOTNET} csharpier check bridge managed tests)
# The build below runs the style rules and analyzers, so that they run only once.
lint("dotnet format" ${DOTNET} format whitespace Treeorder.slnx --verify-no-changes)
lint(analyzers ${DOTNET} build Treeorder.slnx --artifacts-path artifacts/lint
    -p:RunAnalyzersDuringBuild=true -p:EnforceCodeStyleInBuild=true)
# The compile commands may be GCC's, with warning options that clang lacks.
lint(clang-tidy ${RUN_CLANG_TIDY} -p ${build} -quiet -j ${jobs} -extra-arg=-Wno-unknown-warning-option)

if(objections)
    list(JOIN objections ", " objections)
    message(FATAL_ERROR "These linters found faults: ${objections}")
endif()
message(STATUS "All linters passed")
