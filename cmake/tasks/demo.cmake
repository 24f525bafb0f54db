run(${CMAKE_COMMAND} -DDIST=${dist} -DWORK=${build}/demo -P ${root}/examples/demo/demo.cmake)
