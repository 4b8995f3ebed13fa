# schemegen_add_scheme(target file.scm)
#
# Compiles the enumerator of file.scm into the target, which can then #include "file.h". If there
# is no such target yet, it becomes a static library. The C is regenerated when the scheme changes.
function(schemegen_add_scheme target scheme)
  get_filename_component(scheme "${scheme}" ABSOLUTE)
  get_filename_component(stem "${scheme}" NAME_WLE)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}_schemes")
  add_custom_command(
    OUTPUT "${folder}/${stem}.c" "${folder}/${stem}.h"
    COMMAND schemegen::schemegen "${scheme}" -o "${folder}" --stem "${stem}" -q
    DEPENDS "${scheme}" schemegen::schemegen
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
