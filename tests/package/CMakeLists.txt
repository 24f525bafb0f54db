if(TREEORDER_SANITIZE)
    return()
endif()

if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    add_test(NAME exports_match_the_header COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM}
        -DLIBRARY=${TREEORDER_LIBRARY} -DHEADER=${PROJECT_SOURCE_DIR}/bridge/include/treeorder.h
        -P ${CMAKE_CURRENT_SOURCE_DIR}/exports.cmake)
endif()

add_test(NAME moved_tarball_runs_and_links COMMAND ${CMAKE_COMMAND} -DBUILD=${PROJECT_BINARY_DIR}
    -DCC=${CMAKE_C_COMPILER} -DWORK=${CMAKE_CURRENT_BINARY_DIR}/work
    -P ${CMAKE_CURRENT_SOURCE_DIR}/tarball.cmake)
