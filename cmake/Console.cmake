# Sets `variable` to a source file that defines console_files().
function(ambit_console_source variable)
  set(folder ${PROJECT_SOURCE_DIR}/console)
  find_program(NPM_PROGRAM npm)
  if(AMBIT_CONSOLE AND NPM_PROGRAM)
    set(source ${CMAKE_CURRENT_BINARY_DIR}/console_files.cpp)
    file(GLOB_RECURSE inputs CONFIGURE_DEPENDS ${folder}/src/*)
    add_custom_command(OUTPUT ${source}
      COMMAND ${PROJECT_SOURCE_DIR}/scripts/install-node-modules ${folder}
      COMMAND node ${folder}/build.mjs ${source}
      DEPENDS ${inputs} ${folder}/build.mjs ${folder}/package-lock.json
      COMMENT "Bundling the console"
      VERBATIM)
  else()
    if(AMBIT_CONSOLE)
      message(WARNING "There is no npm, so the program will have no console.")
    endif()
    set(source ${CMAKE_CURRENT_BINARY_DIR}/no_console_files.cpp)
    file(CONFIGURE OUTPUT ${source} CONTENT [[
#include "http/console_files.h"

std::span<const ambit::http::ConsoleFile> ambit::http::console_files() { return {}; }
]])
  endif()
  set_source_files_properties(${source} PROPERTIES
    COMPILE_OPTIONS -Wno-overlength-strings SKIP_UNITY_BUILD_INCLUSION ON)
  set(${variable} ${source} PARENT_SCOPE)
endfunction()
