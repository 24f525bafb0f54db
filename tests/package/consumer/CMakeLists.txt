cmake_minimum_required(VERSION 3.21)
project(Consumer LANGUAGES C)

find_package(Treeorder 1 REQUIRED)
add_executable(list-features main.c)
target_link_libraries(list-features PRIVATE treeorder::abi)
