// Passes each file in a folder to a fuzz target, in place of libFuzzer.
#include <filesystem>
#include <fstream>
#include <sstream>

#include "fuzz_target.h"

int main(int argc, char** argv) {
  require(argc == 2, "the folder of seeds is named");
  std::size_t count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(argv[1])) {
    std::ostringstream bytes;
    bytes << std::ifstream(entry.path(), std::ios::binary).rdbuf();
    LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(bytes.view().data()),
                           bytes.view().size());
    ++count;
  }
  require(count > 0, "there are seeds");
  return 0;
}
