// Judges each cohort once on each lot, and adds up the groups of a preview.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "admin/preview/lots.h"

namespace ambit::admin::impact {

class Tally {
 public:
  explicit Tally(const Setting& setting) : setting_(setting) {}

  // No resource may come in two calls.
  void add(const std::vector<Lot>& lots, const Standing& standing, Cohorts& cohorts,
           const Operations& operations);
  std::vector<Preview::Group> take() &&;

 private:
  struct Entry {
    Preview::Group group;
    Marks subjects{};
    // By stance: the batch that was last counted among its resources.
    std::array<std::uint64_t, 3> last_batch{};
  };
  // The entries to which a pair adds.
  using Findings = std::vector<std::pair<std::size_t, Stance>>;
  // Resources that are counted together.
  struct Batch {
    std::uint64_t count;
    std::span<const Twin> samples;
  };

  void add_lot(const Lot& lot, Cohorts& cohorts, const Operations& operations);
  Findings find(Twin subject, Twin resource, const Operations& operations);
  std::optional<std::size_t> entry_for(Preview::Effect effect, Twin subject, const Facet& facet,
                                       const Actions& actions);
  void count(const Findings& findings, Cohorts& cohorts, std::size_t cohort, const Batch& batch);

  const Setting& setting_;
  std::vector<Entry> entries_;
  // By effect, subject type, resource type, whether it is stored, and actions.
  std::map<
      std::tuple<Preview::Effect, std::string_view, std::size_t, bool, std::vector<std::size_t>>,
      std::size_t>
      numbers_;
  std::uint64_t batches_ = 0;
};

}  // namespace ambit::admin::impact
