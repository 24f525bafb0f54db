# Code that disagrees with libmoses.a about a define still links, and then misreads Moses' objects.
# So the new program translates one sentence whose scores are known.
execute_process(COMMAND ${PROGRAM} -f moses.ini -input-file input.txt -n-best-list - 1 -v 0
    WORKING_DIRECTORY ${CMAKE_CURRENT_LIST_DIR} TIMEOUT 120
    RESULT_VARIABLE status OUTPUT_VARIABLE output ERROR_VARIABLE errors)

if(NOT status EQUAL 0 OR NOT output MATCHES "A C B .* DDP0= 1 .* DS_")
    file(REMOVE ${PROGRAM})
    message(FATAL_ERROR "treeorder-moses linked, but does not match this Moses: its trial run "
        "gave '${status}'.\n${output}${errors}"
        "It was compiled with ${DEFINES}. Give Moses' own settings as -DMOSES_MAX_FACTORS=N, "
        "-DMOSES_MAX_KENLM_ORDER=N or -DMOSES_EXTRA_DEFINES=NAME, and use Moses' compiler.")
endif()
