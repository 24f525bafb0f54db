# Linting compiles the tests too, and the benchmarks are configured with them.
set(testing OFF)
if(task MATCHES "^(test|lint|bench)$")
    set(testing ON)
endif()
configure_and_build(${build} "-DMOSES_ROOT=${moses_root}" -DBUILD_TESTING=${testing} -DCMAKE_INSTALL_MESSAGE=NEVER
    -DCMAKE_TARGET_MESSAGES=OFF ${cmake_options})
run(${CMAKE_COMMAND} --install ${build} --config Release --prefix ${dist})
file(GLOB programs RELATIVE ${root} ${dist}/bin/*)
list(JOIN programs ", " programs)
message(STATUS "Built ${programs}")
