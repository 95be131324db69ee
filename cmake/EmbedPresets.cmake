# Writes the definition of preset_files(). Run as: cmake -D PRESETS=DIR -D OUTPUT=FILE -P THIS

file(GLOB paths RELATIVE ${PRESETS} ${PRESETS}/*/*.yaml)
set(entries "")
foreach(path ${paths})
  cmake_path(GET path PARENT_PATH preset)
  cmake_path(GET path FILENAME name)
  file(READ ${PRESETS}/${path} bytes)
  string(APPEND entries "      {\"${preset}\", \"${name}\", R\"preset(${bytes})preset\"},\n")
endforeach()

file(WRITE ${OUTPUT} "#include \"documents/preset_files.h\"

std::span<const ambit::documents::PresetFile> ambit::documents::preset_files() {
  static constexpr PresetFile kFiles[] = {
${entries}  };
  return kFiles;
}
")
