#include "ambit/time.h"

#include <fmt/format.h>

namespace ambit {
namespace {

namespace chrono = std::chrono;

// Reads fixed-width fields. One failure makes the whole read fail.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool take(std::string_view any_of) {
    if (rest_.empty() || any_of.find(rest_.front()) == std::string_view::npos) return false;
    rest_.remove_prefix(1);
    return true;
  }
  void expect(std::string_view any_of) { ok_ = take(any_of) && ok_; }

  int number(int digits, int most) {
    int value = 0;
    for (int i = 0; i < digits; ++i) value = value * 10 + digit();
    ok_ = ok_ && value <= most;
    return value;
  }

  // Digits past the sixth are dropped.
  chrono::microseconds fraction() {
    int micros = digit() * 100'000;
    for (int scale = 10'000; at_digit(); scale /= 10) micros += digit() * scale;
    return chrono::microseconds(micros);
  }

  chrono::minutes hours_and_minutes() {
    const chrono::hours hours(number(2, 23));
    expect(":");
    return hours + chrono::minutes(number(2, 59));
  }

  bool finished() const { return ok_ && rest_.empty(); }

 private:
  bool at_digit() const { return !rest_.empty() && rest_.front() >= '0' && rest_.front() <= '9'; }
  int digit() {
    ok_ = ok_ && at_digit();
    if (!at_digit()) return 0;
    const int value = rest_.front() - '0';
    rest_.remove_prefix(1);
    return value;
  }

  std::string_view rest_;
  bool ok_ = true;
};

}  // namespace

std::optional<Time> parse_time(std::string_view text) {
  Scanner in(text);
  const chrono::year year(in.number(4, 9999));
  in.expect("-");
  const chrono::month month(static_cast<unsigned>(in.number(2, 12)));
  in.expect("-");
  const chrono::day day(static_cast<unsigned>(in.number(2, 31)));
  in.expect("Tt ");
  chrono::microseconds since_midnight = in.hours_and_minutes();
  in.expect(":");
  since_midnight += chrono::seconds(in.number(2, 60));
  if (in.take(".")) since_midnight += in.fraction();
  if (in.take("+")) {
    since_midnight -= in.hours_and_minutes();
  } else if (in.take("-")) {
    since_midnight += in.hours_and_minutes();
  } else {
    in.expect("Zz");
  }
  const chrono::year_month_day date(year, month, day);
  if (!in.finished() || !date.ok()) return std::nullopt;
  const Time time = chrono::sys_days(date) + since_midnight;
  // An offset may carry it into a year that cannot be written in UTC.
  const chrono::year in_utc = chrono::year_month_day(chrono::floor<chrono::days>(time)).year();
  if (in_utc < chrono::year(0) || in_utc > chrono::year(9999)) return std::nullopt;
  return time;
}

std::string format_time(Time time) {
  const auto midnight = chrono::floor<chrono::days>(time);
  const chrono::year_month_day date(midnight);
  const chrono::hh_mm_ss clock(time - midnight);
  const auto micros = clock.subseconds().count();
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}{}Z", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     clock.hours().count(), clock.minutes().count(), clock.seconds().count(),
                     micros == 0 ? "" : fmt::format(".{:06}", micros));
}

}  // namespace ambit
