find_package(Threads REQUIRED)
add_executable(wrapper_test wrapper_test.cpp)
# Moses includes the wrapper as C++11.
set_target_properties(wrapper_test PROPERTIES CXX_STANDARD 11)
target_link_libraries(wrapper_test PRIVATE treeorder::abi treeorder_warnings Threads::Threads)
add_test(NAME bridge.wrapper COMMAND wrapper_test)
