#include <gtest/gtest.h>

#include <cstdlib>
#include <new>

#include "documents/suite.h"

namespace {
std::size_t allocations = 0;
}

[[gnu::noinline]] void* operator new(std::size_t size) {
  ++allocations;
  void* memory = std::malloc(size + 1);
  if (!memory) throw std::bad_alloc();
  return memory;
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }

namespace ambit {
namespace {

TEST(Check, NeverAllocates) {
  for (const std::string_view preset : preset_names()) {
    const std::size_t before_load = allocations;
    const documents::Suite suite = documents::load_suite(preset_documents(preset), {});
    const std::size_t before = allocations;
    ASSERT_GT(before, before_load);
    for (const documents::TestCase& test : suite.tests) {
      const Circumstances given{&test.context, nullptr, nullptr, &test.resource_properties};
      for (const auto* actions : {&test.allow, &test.deny}) {
        for (const model::Text& action : *actions) {
          suite.loaded.snapshot.check(
              {test.subject.value, action.value, test.resource.value, given});
        }
      }
    }
    EXPECT_EQ(allocations, before) << preset;
  }
}

}  // namespace
}  // namespace ambit
