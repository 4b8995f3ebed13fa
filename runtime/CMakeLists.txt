add_library(schemegen_runtime STATIC
  access/locate.c access/random.c access/rank.c access/sample.c access/unrank.c
  base/buffer.c base/error.c base/integers.c base/words.c
  cli/count.c cli/draw.c cli/enum.c cli/lookup.c cli/main.c cli/options.c cli/ordered.c
  cli/output.c cli/plan.c cli/progress.c cli/request.c cli/resume.c cli/sample.c
  count/convolution.c count/counts.c count/forest_counts.c count/multiset.c count/rank_table.c
  count/runs.c count/table_size.c
  draw/paint.c draw/sheet.c
  family/family.c family/tables.c
  read/complete.c read/decompose.c read/lines.c read/newick.c read/objects.c read/read.c
  read/six_bit.c
  scheme/generic_engine.c scheme/rules.c
  system/arguments.c system/files.c system/process.c
  tree/canonical.c tree/graph.c tree/tree.c
  walk/codec.c walk/expand.c walk/line_sink.c walk/list.c walk/list_cache.c walk/mask_codec.c
  walk/tree_sink.c walk/walker.c
  write/six_bit.c write/write.c)
add_library(schemegen::runtime ALIAS schemegen_runtime)
set_target_properties(schemegen_runtime PROPERTIES
  OUTPUT_NAME schemegen
  EXPORT_NAME runtime
  POSITION_INDEPENDENT_CODE ON
  ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${SCHEMEGEN_LIBDIR})
target_compile_options(schemegen_runtime PRIVATE -fno-semantic-interposition)
target_include_directories(schemegen_runtime
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
         $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
         $<INSTALL_INTERFACE:${SCHEMEGEN_INCLUDEDIR}>)
target_link_libraries(schemegen_runtime PUBLIC PkgConfig::SCHEMEGEN_GMP Threads::Threads)
install(TARGETS schemegen_runtime EXPORT schemegen ARCHIVE DESTINATION ${SCHEMEGEN_LIBDIR})
