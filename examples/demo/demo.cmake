# Trains a small English-Japanese system, and translates with and without the features.
# Run it with ./build.sh demo, which sets DIST (the built programs) and WORK (a folder for the results).
cmake_minimum_required(VERSION 3.21)
set(data ${CMAKE_CURRENT_LIST_DIR})
file(REMOVE_RECURSE ${WORK}/improved)
file(MAKE_DIRECTORY ${WORK})

function(say text)
    execute_process(COMMAND ${CMAKE_COMMAND} -E echo "${text}")
endfunction()

# Shows the command and runs it. Its standard output goes to the named file.
function(treeorder output)
    list(JOIN ARGN " " arguments)
    string(REPLACE "${data}/" "" arguments "${arguments}")
    say("$ treeorder ${arguments}")
    execute_process(COMMAND ${DIST}/bin/treeorder ${ARGN}
        WORKING_DIRECTORY ${WORK} OUTPUT_FILE ${WORK}/${output} ERROR_VARIABLE messages RESULT_VARIABLE status)
    if(NOT status EQUAL 0)
        message(FATAL_ERROR "treeorder failed (${status}):\n${messages}")
    endif()
endfunction()

# The corpus brings its trees, so that the demo needs no parser.
treeorder(summary.txt improve
    --train-source ${data}/train.en --train-target ${data}/train.ja --alignment ${data}/train.align
    --source ${data}/tune.en --reference ${data}/tune.ja
    --test-source ${data}/test.en --test-reference ${data}/test.ja
    --parses ${data}/train.conllu,${data}/tune.conllu,${data}/test.conllu --output improved)
treeorder(syntax.out translate --system improved --parses ${data}/test.conllu --source ${data}/test.en)

file(STRINGS ${data}/test.en sources ENCODING UTF-8)
file(STRINGS ${data}/test.ja references ENCODING UTF-8)
file(STRINGS ${WORK}/improved/baseline.out plain_lines ENCODING UTF-8)
file(STRINGS ${WORK}/syntax.out syntax_lines ENCODING UTF-8)
foreach(source reference plain syntax IN ZIP_LISTS sources references plain_lines syntax_lines)
    say("\n${source}")
    foreach(system plain syntax)
        string(STRIP "${${system}}" ${system})
        set(verdict "wrong")
        if(${system} STREQUAL reference)
            set(verdict "right")
        endif()
        string(SUBSTRING "${system} " 0 6 label)
        say("  ${label}  ${verdict}  ${${system}}")
    endforeach()
endforeach()
file(READ ${WORK}/summary.txt summary)
say("\n${summary}\nThose paths start from ${WORK}.")
