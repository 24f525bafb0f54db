# The C++ side of the benchmarks. The C# project in this folder runs it.
add_library(treeorder-bench-empty SHARED EXCLUDE_FROM_ALL native/empty.cpp)
target_link_libraries(treeorder-bench-empty PRIVATE treeorder_warnings)
target_include_directories(treeorder-bench-empty PRIVATE ${PROJECT_SOURCE_DIR}/bridge/include)

add_executable(treeorder-bench-calls EXCLUDE_FROM_ALL native/calls.cpp)
target_link_libraries(treeorder-bench-calls
    PRIVATE treeorder-bench-empty treeorder::abi treeorder_warnings)
