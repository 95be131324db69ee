#pragma once

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "engine/state.h"
#include "model/edit.h"
#include "model/record_text.h"

namespace ambit::admin {

// The records that a change writes or removes, as they are worked out.
class Draft {
 public:
  template <typename Record>
  struct Entry {
    Record record;
    bool removed = false;
    bool implied = false;
  };
  // By key.
  template <typename Record>
  using Entries = std::map<std::string, Entry<Record>, std::less<>>;

  template <typename Record>
  const Entries<Record>& all() const {
    return std::get<Entries<Record>>(entries_);
  }
  // Null if the change does not touch it.
  template <typename Record>
  const Entry<Record>* find(std::string_view key) const {
    const auto found = all<Record>().find(key);
    return found == all<Record>().end() ? nullptr : &found->second;
  }

  // What the change names itself.
  template <typename Record>
  void put(Record record) {
    set<Record>({std::move(record), false, false});
  }
  template <typename Record>
  void remove(Record record) {
    set<Record>({std::move(record), true, false});
  }

  // What follows from it. Neither undoes what the change names: a clash is left to validation.
  template <typename Record>
  void imply(Record record) {
    const Entry<Record>* known = find<Record>(model::key_of(record));
    if (!known || !known->removed)
      set<Record>({std::move(record), false, !known || known->implied});
  }
  template <typename Record>
  void imply_removal(Record record) {
    const Entry<Record>* known = find<Record>(model::key_of(record));
    if (!known || known->implied) set<Record>({std::move(record), true, true});
  }

  // It grows with each record that is set.
  std::size_t age() const noexcept { return age_; }
  model::Patch patch() const;
  // For the records that differ between the two states.
  std::vector<model::Edit> edits(const engine::State& before, const engine::State& after) const;

 private:
  template <typename Record>
  void set(Entry<Record> entry) {
    ++age_;
    std::string key = model::key_of(entry.record);
    std::get<Entries<Record>>(entries_).insert_or_assign(std::move(key), std::move(entry));
  }

  std::tuple<Entries<model::TypeRecord>, Entries<model::RoleRecord>, Entries<model::EntityRecord>,
             Entries<model::GrantRecord>, Entries<model::RuleRecord>>
      entries_;
  std::size_t age_ = 0;
};

}  // namespace ambit::admin
