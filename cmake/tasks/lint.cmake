# Runs every linter, then names those that objected.
require_dotnet()
require_tool(CLANG_FORMAT clang-format clang-format)
require_tool(RUN_CLANG_TIDY run-clang-tidy clang-tidy)
require_tool(SHELLCHECK shellcheck shellcheck)
require_tool(NPM npm npm)
require_tool(NODE node nodejs)
require_tool(MYPY mypy mypy)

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

# dotnet format wants one blank fewer than CSharpier writes in "for (...; ...; )" and in "{value, 6}", and neither has
# a setting for that. So a single surplus blank is left to CSharpier. As a folder, no project is loaded.
function(lint_whitespace)
    message(STATUS "Running dotnet format")
    set(ENV{DOTNET_CLI_UI_LANGUAGE} en)
    execute_process(
        COMMAND ${DOTNET} format whitespace . --folder --verify-no-changes --include bridge/ managed/ tests/
        WORKING_DIRECTORY ${root} RESULT_VARIABLE status OUTPUT_VARIABLE report ERROR_VARIABLE report)
    string(REGEX REPLACE "[^\n]*WHITESPACE[^\n]* Delete 1 characters[^\n]*\n" "" report "${report}")
    string(STRIP "${report}" report)
    set(found_changes 2)
    if(NOT status EQUAL 0 AND (NOT status EQUAL found_changes OR NOT report STREQUAL ""))
        message(NOTICE "${report}")
        set(objections ${objections} "dotnet format" PARENT_SCOPE)
    endif()
endfunction()

function(find_sources variable)
    set(patterns "")
    foreach(folder bridge cmake examples managed native tests tools)
        list(TRANSFORM ARGN PREPEND ${root}/${folder}/ OUTPUT_VARIABLE in_folder)
        list(APPEND patterns ${in_folder})
    endforeach()
    file(GLOB_RECURSE found RELATIVE ${root} ${patterns})
    list(FILTER found EXCLUDE REGEX /node_modules/)
    set(${variable} ${found} PARENT_SCOPE)
endfunction()

find_sources(native_sources *.c *.cpp *.h *.hpp)
find_sources(scripts *.sh *.bash)
find_sources(python_sources *.py)
# These have the names of Slurm's commands, so no extension.
file(GLOB slurm_stand_ins RELATIVE ${root} ${root}/tests/fixtures/tuning/slurm/*)

lint(shellcheck ${SHELLCHECK} build.sh .ci/run ${scripts} ${slurm_stand_ins})
lint(clang-format ${CLANG_FORMAT} --dry-run --Werror ${native_sources})

# Biome is one program, so this version pins all of it and there is no lock file.
set(biome ${NPM} exec --yes --prefer-offline -- @biomejs/biome@2.6.9)
lint(Biome ${biome} ci --error-on-warnings --colors=off managed/Treeorder.Cli/Page tests/browser tools/ruff)
# The page's scripts share one scope, so only together do they show a name that is unused or undeclared.
file(GLOB page_scripts ${root}/managed/Treeorder.Cli/Page/*.js)
execute_process(COMMAND ${CMAKE_COMMAND} -E cat ${page_scripts} OUTPUT_FILE ${build}/whole-page.js)
lint("Biome on the whole page" ${biome} lint --error-on-warnings --colors=off build/whole-page.js
    --only=correctness/noUnusedVariables --only=correctness/noUndeclaredVariables)

# Its two packages depend on no others, so package.json pins everything and there is no lock file.
run(${NPM} install --prefix ${root}/tools/ruff --include=dev --prefer-offline --no-package-lock --no-audit --no-fund
    --loglevel=error)
lint(Ruff ${NODE} tools/ruff/ruff.js ${python_sources})
lint(mypy ${MYPY} --config-file pyproject.toml --cache-dir ${build}/mypy ${python_sources})

run(${DOTNET} tool restore --tool-manifest ${root}/.config/dotnet-tools.json --verbosity quiet)
lint(CSharpier ${DOTNET} csharpier check bridge managed tests)
lint_whitespace()
# This build runs the style rules and the analyzers, so dotnet format need not.
lint(analyzers ${DOTNET} build Treeorder.slnx --artifacts-path artifacts/lint
    -p:RunAnalyzersDuringBuild=true -p:EnforceCodeStyleInBuild=true)
# clang-tidy spends most of its time in the standard headers, so it reads the sources joined, as a unity build would.
run(${CMAKE_COMMAND} -S ${root} -B ${build}/joined --log-level=NOTICE --no-warn-unused-cli "-DMOSES_ROOT=${moses_root}"
    -DBUILD_TESTING=ON -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=16 ${cmake_options})
# The compile commands may be GCC's, with warning options that clang lacks.
lint(clang-tidy ${RUN_CLANG_TIDY} -p ${build}/joined -quiet -j ${jobs} -extra-arg=-Wno-unknown-warning-option)

if(objections)
    list(JOIN objections ", " objections)
    message(FATAL_ERROR "These linters found faults: ${objections}")
endif()
message(STATUS "All linters passed")
