cmake_minimum_required(VERSION 3.20)
project(independent_sets C)

if(NOT TARGET schemegen::schemegen)
  find_package(schemegen 1.0 REQUIRED)
endif()

add_executable(independent-sets main.c)
schemegen_add_scheme(independent-sets ${schemegen_SCHEME_DIR}/block.scm)
