# The library exports what the header declares and nothing else, and drops nothing that an earlier
# release of the same ABI version had: those names are in exports-<version>.txt.
cmake_minimum_required(VERSION 3.21)

function(expect_all names others complaint)
    list(REMOVE_ITEM names ${others})
    if(names)
        message(SEND_ERROR "${complaint}: ${names}")
    endif()
endfunction()

file(READ ${HEADER} header)
string(REGEX MATCHALL "\ntreeorder_status treeorder_[a-z_0-9]+" declared "${header}")
list(TRANSFORM declared REPLACE ".* " "")
string(REGEX MATCH "TREEORDER_ABI_VERSION = ([0-9]+)" unused "${header}")
file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/exports-${CMAKE_MATCH_1}.txt released)

execute_process(COMMAND ${NM} --dynamic --defined-only ${LIBRARY}
    OUTPUT_VARIABLE table COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL " [B-Z] [A-Za-z_0-9]+" exported "${table}")
list(TRANSFORM exported REPLACE ".* " "")
# Every NativeAOT library has this one, for debuggers.
list(REMOVE_ITEM exported DotNetRuntimeDebugHeader)

expect_all("${declared}" "${exported}" "Declared, but not exported")
expect_all("${exported}" "${declared}" "Exported, but not declared")
expect_all("${released}" "${exported}" "Released, but no longer exported")
expect_all("${exported}" "${released}" "Exported, but not in the list of released names")
