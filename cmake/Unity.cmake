# Compiles the files of a folder together, a dozen at a time. Alone, each spends most of its time on
# the same templates. So a name that is local to a file must be unique in its folder.

# For every target in and beneath `directory`.
function(ambit_unite directory)
  get_directory_property(targets DIRECTORY ${directory} BUILDSYSTEM_TARGETS)
  foreach(target ${targets})
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources INCLUDE REGEX "\\.cpp$")
    list(LENGTH sources count)
    if(count GREATER 1)
      ambit_group_sources(${target} ${directory} "${sources}")
    endif()
  endforeach()
  get_directory_property(children DIRECTORY ${directory} SUBDIRECTORIES)
  foreach(child ${children})
    ambit_unite(${child})
  endforeach()
endfunction()

function(ambit_group_sources target directory sources)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # GCC would take each file for a header, where a member of a local type is a mistake.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  foreach(source ${sources})
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${directory})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME name)
    math(EXPR seen_${name} "0${seen_${name}} + 1")
    math(EXPR dozen "(${seen_${name}} - 1) / 12")
    set_source_files_properties(${source} DIRECTORY ${directory}
      PROPERTIES UNITY_GROUP ${name}_${dozen})
  endforeach()
endfunction()
