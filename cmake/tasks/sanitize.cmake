set(ENV{LSAN_OPTIONS} suppressions=${root}/tests/native/leaks.supp:print_suppressions=0)
set(ENV{TSAN_OPTIONS} suppressions=${root}/tests/native/races.supp)
file(GLOB library ${dist}/lib/libtreeorder.*)
foreach(sanitizers address,undefined thread)
    string(REPLACE "," "-" name ${sanitizers})
    set(folder ${build}/sanitize-${name})
    configure_and_build(${folder} -DBUILD_TESTING=ON -DTREEORDER_SANITIZE=${sanitizers}
        -DTREEORDER_PREBUILT_LIBRARY=${library} -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG=-g1\ -Og)
    run(${CMAKE_CTEST_COMMAND} --test-dir ${folder} --output-on-failure --no-tests=error
        --parallel ${jobs})
endforeach()
