# Runs PROGRAM on an emulated processor of 2008, which has no AVX2.
if(NOT QEMU)
    message(STATUS "Skipped: install qemu-user.")
    return()
endif()
execute_process(COMMAND ${QEMU} -cpu Nehalem ${PROGRAM} ${ARGUMENTS}
    WORKING_DIRECTORY ${FOLDER} RESULT_VARIABLE status OUTPUT_QUIET ERROR_VARIABLE errors)
if(NOT status EQUAL 1 OR NOT errors MATCHES "AVX2.*-DTREEORDER_INSTRUCTION_SET=x86-64-v2")
    message(FATAL_ERROR "${PROGRAM} gave '${status}', and did not say how to rebuild: ${errors}")
endif()
