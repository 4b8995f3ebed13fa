find_program(RE2C re2c REQUIRED)
add_custom_command(OUTPUT lexer.c
  COMMAND ${RE2C} -W --no-generation-date -o lexer.c ${CMAKE_CURRENT_SOURCE_DIR}/lexer.re
  DEPENDS lexer.re VERBATIM)

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(schemegen_dsl STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/lexer.c)
target_include_directories(schemegen_dsl PUBLIC .)
target_link_libraries(schemegen_dsl PUBLIC schemegen_runtime PkgConfig::NAUTY)
