#include "cli/announcement.h"

#include <fmt/format.h>

#include <cstdio>
#include <tuple>

#include "model/json_writer.h"
#include "model/records.h"
#include "model/text.h"

namespace ambit::cli {
namespace {

Properties link_fields(const Announcement::Link& link) {
  return {{"principal", link.principal}, {"url", link.url}};
}

void announce_as_json(const Announcement& news) {
  Properties report{{"url", news.url}, {"host", news.address.host}, {"port", news.address.port}};
  if (!news.console.empty()) report.set("console", news.console);
  if (news.example)
    report.set("example",
               Properties{{"command", news.example->command}, {"answer", news.example->answer}});
  if (news.first_link) report.set("link", link_fields(*news.first_link));
  Value::List personas;
  for (const Announcement::Link& link : news.personas) personas.emplace_back(link_fields(link));
  if (!personas.empty()) report.set("personas", personas);
  fmt::print("{}\n", model::json_object(report));
}

void announce_in_words(const Announcement& news) {
  fmt::print("Listening on {}\n", news.url);
  if (news.first_link) {
    const bool founds = news.first_link->principal == model::kRootRef;
    fmt::print("\nThis link works once, for 24 hours, and is not shown again. It {}:\n\n{}\n",
               founds ? "creates the first administrator"
                      : "sets the password of " + model::quote(news.first_link->principal),
               news.first_link->url);
  }
  if (news.example) {
    fmt::print("\nTry this, {} {}:\n\n{}\n\nIt answers {}\n",
               news.console.empty() ? "from the test" : "with a token of",
               model::quote(news.example->name), news.example->command, news.example->answer);
  }
  if (!news.console.empty()) fmt::print("\nThe console is at {}\n", news.console);
  if (!news.personas.empty())
    fmt::print("Each of these links signs in once, as someone of the sample:\n\n");
  for (const Announcement::Link& link : news.personas)
    fmt::print("  {:<23} {}\n", model::printable(link.name), link.url);
}

}  // namespace

void Announcement::print(bool json) const {
  json ? announce_as_json(*this) : announce_in_words(*this);
  // Whoever started the server may be waiting for this on a pipe.
  std::ignore = std::fflush(stdout);
}

}  // namespace ambit::cli
