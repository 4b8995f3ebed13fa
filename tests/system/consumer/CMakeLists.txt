cmake_minimum_required(VERSION 3.20)
project(consumer CXX)

find_package(schemegen REQUIRED)
schemegen_add_scheme(trees mine.scm)
add_executable(count count.cpp)
target_link_libraries(count trees)
