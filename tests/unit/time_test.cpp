#include "unit/loading.h"

namespace ambit::testing {
namespace {

TEST(Time, ReadsEverySpellingOfOneMoment) {
  for (const char* text :
       {"2030-01-31T12:00:00Z", "2030-01-31t12:00:00z", "2030-01-31T13:30:00+01:30",
        "2030-01-30T23:00:00-13:00", "2030-01-31T12:00:00.000Z"}) {
    EXPECT_EQ(parse_time(text), Time(std::chrono::seconds(1896091200))) << text;
  }
}

TEST(Time, WritesWhatItReads) {
  for (const char* text :
       {"0001-01-01T00:00:00Z", "2028-02-29T23:59:59.000001Z", "9999-12-31T23:59:59Z"}) {
    EXPECT_EQ(format_time(parse_time(text).value()), text);
  }
}

TEST(Time, RefusesWhatIsAmbiguousOrImpossible) {
  for (const char* text :
       {"", "2030-01-31", "2030-01-31T12:00:00", "2030-02-29T00:00:00Z", "2030-01-31T24:00:00Z",
        "2030-01-31T12:00:00+25:00", "2030-01-31T12:00:00.Z", "2030-01-31T12:00:00Z ",
        "9999-12-31T23:59:59-05:00", "0000-01-01T00:00:00+01:00"}) {
    EXPECT_EQ(parse_time(text), std::nullopt) << text;
  }
}

}  // namespace
}  // namespace ambit::testing
