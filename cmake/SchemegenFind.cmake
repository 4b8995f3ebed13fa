# schemegen_find(name header...)
#
# Makes the target schemegen::name, if that library and its headers can be found. pkg-config is only a
# hint: many installations of GMP and nauty have no file for it. NAME_ROOT or CMAKE_PREFIX_PATH may
# point to them.
function(schemegen_find name)
  if(TARGET schemegen::${name})
    return()
  endif()
  string(TOUPPER ${name} upper)
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(SCHEMEGEN_HINT_${upper} QUIET ${name})
  endif()
  set(roots ${${upper}_ROOT} $ENV{${upper}_ROOT})
  find_library(SCHEMEGEN_${upper}_LIBRARY NAMES ${name} ${name}.a PATH_SUFFIXES lib
               HINTS ${roots} ${SCHEMEGEN_HINT_${upper}_LIBRARY_DIRS})
  if(NOT SCHEMEGEN_${upper}_LIBRARY)
    return()
  endif()
  # Debian keeps nauty's headers in two folders.
  set(folders)
  foreach(header ${ARGN})
    string(MAKE_C_IDENTIFIER SCHEMEGEN_${header}_DIR folder)
    string(TOUPPER ${folder} folder)
    find_path(${folder} ${header} PATH_SUFFIXES ${name} include include/${name}
              HINTS ${roots} ${SCHEMEGEN_HINT_${upper}_INCLUDE_DIRS})
    if(NOT ${folder})
      return()
    endif()
    list(APPEND folders ${${folder}})
  endforeach()
  add_library(schemegen::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(schemegen::${name} PROPERTIES
    IMPORTED_LOCATION ${SCHEMEGEN_${upper}_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES "${folders}")
endfunction()
