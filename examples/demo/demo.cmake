# Trains a small English-Japanese system, and translates with and without the features.
# Run it with ./build.sh demo, which sets DIST (the built programs) and WORK (a folder for the results).
cmake_minimum_required(VERSION 3.21)
set(data ${CMAKE_CURRENT_LIST_DIR})
file(REMOVE_RECURSE ${WORK}/system ${WORK}/plain ${WORK}/syntax)
file(MAKE_DIRECTORY ${WORK})

function(say text)
    execute_process(COMMAND ${CMAKE_COMMAND} -E echo "${text}")
endfunction()

# Shows the command and runs it. Its standard output goes to the named file.
function(run output program)
    list(JOIN ARGN " " arguments)
    string(REPLACE "${data}/" "" arguments "${arguments}")
    say("$ ${program} ${arguments}")
    execute_process(COMMAND ${DIST}/bin/${program} ${ARGN}
        WORKING_DIRECTORY ${WORK} OUTPUT_FILE ${WORK}/${output} ERROR_VARIABLE messages RESULT_VARIABLE status)
    if(NOT status EQUAL 0)
        message(FATAL_ERROR "${program} failed (${status}):\n${messages}")
    endif()
endfunction()

set(trees --parses ${data}/train.conllu --alignment ${data}/train.align)
set(tuning --source ${data}/tune.en --reference ${data}/tune.ja)
run(log treeorder train system --source ${data}/train.en --target ${data}/train.ja --alignment ${data}/train.align
    --distortion-limit 14 --output system)
run(log treeorder train structure ${trees} --output rs.model)
run(log treeorder train swap ${trees} --output swap.model)
# An ini cannot name a path with a blank, which the checkout's may have.
file(COPY ${data}/tune.conllu ${data}/test.conllu DESTINATION ${WORK})
run(log treeorder configure --config system/moses.ini --add ds,ddp,rs,swap --parses tune.conllu,test.conllu
    --structure-model rs.model --swap-model swap.model --output syntax.ini)
run(log treeorder tune --config system/moses.ini ${tuning} --output plain)
run(log treeorder tune --config syntax.ini ${tuning} --output syntax)
run(plain.out treeorder-decoder -f plain/moses.ini -input-file ${data}/test.en)
run(syntax.out treeorder-decoder -f syntax/moses.ini -input-file ${data}/test.en)
run(bleu.txt treeorder bleu --reference ${data}/test.ja --baseline plain.out syntax.out)

file(STRINGS ${data}/test.en sources ENCODING UTF-8)
file(STRINGS ${data}/test.ja references ENCODING UTF-8)
file(STRINGS ${WORK}/plain.out plain_lines ENCODING UTF-8)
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
file(READ ${WORK}/bleu.txt bleu)
say("\n${bleu}")
