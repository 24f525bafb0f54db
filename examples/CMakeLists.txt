add_executable(treeorder-example-host host/host.c)
target_link_libraries(treeorder-example-host PRIVATE treeorder::abi treeorder_warnings)

add_test(NAME example.host COMMAND treeorder-example-host)
set_tests_properties(example.host PROPERTIES PASS_REGULAR_EXPRESSION "we eat rice scores 0.0\nwe rice eat scores 0.5")
