# schemegen_add_scheme(target file.scm [MEASURES measure...])
#
# Compiles the enumerator of file.scm into the target, which can then #include "file.h". If there
# is no such target yet, it becomes a static library. The C is regenerated when the scheme changes.
# A measure is what -m takes: an installed name, a path, or NAME=EXPRESSION.
function(schemegen_add_scheme target scheme)
  cmake_parse_arguments(PARSE_ARGV 2 given "" "" MEASURES)
  set(options)
  set(files)
  foreach(measure IN LISTS given_MEASURES)
    if(NOT measure MATCHES "^([A-Za-z0-9_-]+=)?[(]" AND measure MATCHES "/|[.]scm$")
      string(REGEX MATCH "^[A-Za-z0-9_-]+=" name "${measure}")
      string(REGEX REPLACE "^[A-Za-z0-9_-]+=(.*)" "\\1" measure "${measure}")
      get_filename_component(measure "${measure}" ABSOLUTE)
      # It may use the measures beside it.
      get_filename_component(beside "${measure}" DIRECTORY)
      file(GLOB beside "${beside}/*.scm")
      list(APPEND files "${measure}" ${beside})
      set(measure "${name}${measure}")
    endif()
    list(APPEND options -m "${measure}")
  endforeach()
  get_filename_component(scheme "${scheme}" ABSOLUTE)
  get_filename_component(stem "${scheme}" NAME_WLE)
  get_filename_component(home "${scheme}" DIRECTORY)
  if(EXISTS "${scheme}")
    file(READ "${scheme}" text)
    string(REGEX MATCHALL "shape-file[ \t\r\n]+\"[^\";]+" clauses "${text}")
    foreach(clause IN LISTS clauses)
      string(REGEX REPLACE "^[^\"]*\"" "" shapes "${clause}")
      get_filename_component(shapes "${shapes}" ABSOLUTE BASE_DIR "${home}")
      if(EXISTS "${shapes}")
        list(APPEND files "${shapes}")
      endif()
    endforeach()
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${scheme}")
  endif()
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}_schemes")
  add_custom_command(
    OUTPUT "${folder}/${stem}.c" "${folder}/${stem}.h"
    COMMAND schemegen::schemegen "${scheme}" -o "${folder}" --stem "${stem}" -q ${options}
    DEPENDS "${scheme}" ${files} schemegen::schemegen
    VERBATIM)
  if(NOT TARGET ${target})
    add_library(${target} STATIC)
  endif()
  target_sources(${target} PRIVATE "${folder}/${stem}.c" "${folder}/${stem}.h")
  # With -I, a scheme called string would hide <string.h>.
  target_compile_options(${target} PUBLIC "-iquote${folder}")
  # target_link_libraries() would tie the caller to one of its two signatures.
  set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES schemegen::runtime)
  set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES schemegen::runtime)
endfunction()
