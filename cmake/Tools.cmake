# Finds the programs that the build needs, and says what to install when one is missing.
function(require_tool variable program debian_package)
    find_program(${variable} ${program})
    if(NOT ${variable})
        message(FATAL_ERROR "${program} is missing. Install it (Debian: apt install ${debian_package}).")
    endif()
endfunction()

function(require_compiler)
    find_program(compiler NAMES c++ g++ clang++ NO_CACHE)
    if(NOT compiler AND NOT CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
        message(FATAL_ERROR "A C++20 compiler is missing. Install GCC 12 or later, or Clang "
            "(Debian: apt install build-essential).")
    endif()
endfunction()

function(require_dotnet)
    find_program(DOTNET dotnet HINTS ENV DOTNET_ROOT PATHS $ENV{HOME}/.dotnet)
    set(version 0)
    if(DOTNET)
        execute_process(COMMAND ${DOTNET} --version OUTPUT_VARIABLE version ERROR_QUIET)
    endif()
    if(NOT version VERSION_GREATER_EQUAL 10)
        message(FATAL_ERROR "The .NET SDK, version 10 or later, is missing. Install it from "
            "https://dot.net (package dotnet-sdk-10.0) and put dotnet on PATH.")
    endif()
endfunction()
