# Runs every test suite even when one fails, and ends with one count for all.
set(results ${build}/test-results)
file(REMOVE_RECURSE ${results})
file(MAKE_DIRECTORY ${results})

execute_process(
    COMMAND ${CMAKE_CTEST_COMMAND} --test-dir ${build} --build-config Release --output-on-failure
        --no-tests=error --parallel ${jobs} --output-junit ${results}/native.xml
    RESULT_VARIABLE native_status)

# End-to-end tests run the programs that ship.
set(ENV{TREEORDER_DIST} ${dist})
set(ENV{TREEORDER_TEST_NATIVE} 1)
require_dotnet()
set(projects Treeorder.Bridge.Tests Treeorder.Tests)
set(managed_status 0)
foreach(project IN LISTS projects)
    execute_process(
        COMMAND ${DOTNET} test ${root}/tests/${project} --results-directory ${results}
            --logger trx\;LogFileName=${project}.trx ${task_options}
        RESULT_VARIABLE status)
    if(NOT status EQUAL 0)
        set(managed_status ${status})
    endif()
endforeach()

function(count_matches variable report pattern)
    set(matches "")
    if(EXISTS ${results}/${report})
        file(READ ${results}/${report} text)
        string(REGEX MATCHALL "${pattern}" matches "${text}")
    endif()
    list(LENGTH matches count)
    math(EXPR total "${${variable}} + ${count}")
    set(${variable} ${total} PARENT_SCOPE)
endfunction()

set(passed 0)
set(failed 0)
set(skipped 0)
count_matches(passed native.xml " status=\"run\">")
count_matches(failed native.xml " status=\"fail\">")
count_matches(skipped native.xml " status=\"(notrun|disabled)\">")
foreach(project IN LISTS projects)
    count_matches(passed ${project}.trx " outcome=\"Passed\" testListId")
    count_matches(failed ${project}.trx " outcome=\"Failed\" testListId")
    count_matches(skipped ${project}.trx " outcome=\"NotExecuted\" testListId")
endforeach()

if(NOT native_status EQUAL 0 OR NOT managed_status EQUAL 0)
    message(SEND_ERROR "Tests failed: ctest gave ${native_status}, dotnet test ${managed_status}.")
    # A suite that does not compile reports no test, and must not look clean.
    if(failed EQUAL 0)
        set(failed 1)
    endif()
endif()
run(${CMAKE_COMMAND} -E echo "${passed} passed, ${failed} failed, ${skipped} skipped")
