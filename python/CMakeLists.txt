find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter Development.Module)

file(GLOB sources CONFIGURE_DEPENDS native/*.c)
Python3_add_library(_core MODULE WITH_SOABI ${sources})
target_link_libraries(_core PRIVATE schemegen_emitter ${CMAKE_DL_LIBS})
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(_core PROPERTIES C_VISIBILITY_PRESET hidden)

if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION ${SKBUILD_PLATLIB_DIR}/schemegen)
  return()
endif()

# With this folder on its path, Python finds the package as a wheel lays it out.
set(package ${CMAKE_CURRENT_BINARY_DIR}/schemegen)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package}/prefix)
foreach(part bin include share)
  file(CREATE_LINK ${PROJECT_BINARY_DIR}/${part} ${package}/prefix/${part} SYMBOLIC)
endforeach()
file(GLOB modules RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/schemegen CONFIGURE_DEPENDS schemegen/*.py)
foreach(module ${modules})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/schemegen/${module} ${package}/${module} SYMBOLIC)
endforeach()
