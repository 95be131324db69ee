#include "documents/suite.h"
#include "documents/test_runner.h"
#include "unit/loading.h"

namespace ambit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

TEST(Presets, AreBuiltIn) {
  EXPECT_THAT(preset_names(),
              ElementsAre("customers", "fleet", "orgs", "sites", "tenants", "workgroups"));
  EXPECT_THROW(preset_documents("flete"), std::invalid_argument);
}

TEST(Presets, LoadWithoutWarningsAndPassTheirTests) {
  for (const std::string_view preset : preset_names()) {
    EXPECT_THAT(faults_of(preset_documents(preset)), IsEmpty()) << preset;
    const documents::Suite suite = documents::load_suite(preset_documents(preset), {});
    EXPECT_GT(suite.tests.size(), 20U) << preset;
    for (const documents::TestCase& test : suite.tests) {
      EXPECT_THAT(run_test(suite.loaded.snapshot, test), IsEmpty()) << preset << '/' << test.where;
    }
  }
}

}  // namespace
}  // namespace ambit::testing
