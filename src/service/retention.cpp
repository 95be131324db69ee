#include "service/retention.h"

#include <stdexcept>
#include <utility>

#include "service/transaction.h"
#include "store/prune.h"

namespace ambit::service {
namespace {

constexpr std::chrono::seconds kRetentionLook{2};
constexpr std::chrono::hours kRetentionRetry{1};
constexpr std::string_view kPruningRow = "pruning";

}  // namespace

Retention::Retention(Node& node, std::chrono::days kept,
                     std::function<void(std::string_view)> report)
    : node_(node),
      kept_(kept),
      report_(std::move(report)),
      routine_({}, [this] { return prune_if_due(); }) {}

std::chrono::milliseconds Retention::prune_if_due() try {
  const Time now = node_.now();
  if (!is_due() || !claim(now)) return kRetentionLook;
  store::prune(node_.store(), {now - kept_, now, std::string(kServer)},
               [this](std::string_view /*stage*/, std::size_t /*done*/, std::size_t /*total*/) {
                 if (stopping_) throw std::runtime_error("the server is stopping");
               });
  return kRetentionLook;
} catch (const std::exception& error) {
  if (!stopping_) report_(error.what());
  return kRetentionLook;
}

// It lasts until the next attempt is due, whatever becomes of this one.
bool Retention::claim(Time now) try {
  const auto is_free = [&](store::Reader& reader) {
    const std::optional<store::AccountRow> row = reader.row(kPruningRow, "");
    return !row || row->expires <= now || row->expires > now + 2 * kRetentionRetry;
  };
  if (!is_free(*node_.store().read())) return false;
  const std::unique_ptr<store::Writer> writer = node_.store().write_aside();
  if (!is_free(*writer)) return false;
  writer->put_row(
      {.kind = std::string(kPruningRow), .json = "{}", .expires = now + kRetentionRetry});
  writer->commit();
  return true;
} catch (const store::Error&) {
  return false;
}

// Also if rows linger from a pruning that was cut short.
bool Retention::is_due() const try {
  const std::unique_ptr<store::Reader> reader = node_.store().read();
  const store::Horizon horizon = store::horizon_of(*reader);
  const std::optional<store::Entry> oldest = reader->entry(horizon.last.entry + 1);
  bool lingers = reader->entry(horizon.last.entry).has_value();
  reader->lines({horizon.last_line, horizon.last_line}, [&](const store::Line&) {
    lingers = true;
    return false;
  });
  return lingers || (oldest && oldest->time < node_.now() - kept_ - std::chrono::days(1));
} catch (const store::Error&) {
  // The node tells of a store that cannot be read.
  return false;
}

}  // namespace ambit::service
