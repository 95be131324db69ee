#include "documents/csv/records.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "engine/change/stored.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::documents::csv {
namespace {

using Blank = Settings::Blank;
using model::quote;

bool has_value(const model::EntityRecord& entity, std::string_view field) {
  if (field == "parent") return entity.parent && entity.parent->value != model::kRootRef;
  if (field == "name") return !entity.name.empty();
  if (field == "groups") return !entity.groups.empty();
  if (field == "created_by") return entity.created_by.has_value();
  if (field == "active") return !entity.active;
  return field == "auto" ? entity.automatic : !entity.ruled.empty();
}

// A spreadsheet keeps 15 digits of a number, and shows the rest as zeros.
bool may_be_rounded(std::string_view id) {
  return id.size() > 16 && is_digits(id) && id.find_first_not_of('0', 15) == std::string_view::npos;
}

}  // namespace

RecordReader::RecordReader(const Header& header, const Types& types, const Options& options,
                           const Settings& settings, const engine::State& stored,
                           model::Change& change)
    : header_(header),
      types_(types),
      options_(options),
      settings_(settings),
      stored_(stored),
      change_(change),
      values_(settings, header.body.separator(), {stored, change}, change.diagnostics),
      blanks_(header.columns.size()) {}

const Cell& RecordReader::cell(const Row& row, std::size_t column) {
  if (column < row.cells.size() && !row.cells[column].blank()) return row.cells[column];
  blanks_[column].at = {row.at.file, row.at.line, static_cast<std::uint32_t>(column + 1)};
  return blanks_[column];
}

const Cell* RecordReader::cell(const Row& row, std::string_view field) {
  const auto found = std::ranges::find(header_.columns, field, &Column::field);
  if (found == header_.columns.end()) return nullptr;
  return &cell(row, static_cast<std::size_t>(found - header_.columns.begin()));
}

// The header again, where files were joined, or a comment that could not be a record.
bool RecordReader::is_remark(const Row& row) const {
  if (std::ranges::equal(row.cells, header_.row.cells, {}, &Cell::text, &Cell::text)) return true;
  const bool bare_ids =
      !options_.type.empty() || std::ranges::count(header_.columns, "type", &Column::field) > 0;
  return !bare_ids && !row.cells.empty() && row.cells.front().text.starts_with("# ") &&
         std::ranges::none_of(row.cells, [&](const Cell& each) {
           return !each.text.starts_with("# ") && each.text.find(':') != std::string::npos;
         });
}

void RecordReader::survey(const Row& row) {
  if (row.fault) return;
  if (const Cell* until = cell(row, "until")) values_.survey_time(*until);
  if (header_.table != Table::kEntities) return;
  if (const Cell* active = cell(row, "active")) {
    const std::optional<bool> flag = parse_flag(active->text);
    seen_active_ = seen_active_ || flag == true;
    seen_inactive_ = seen_inactive_ || flag == false;
  }
  bool typed = false;
  const std::string ref = ref_in(row, typed);
  for (std::size_t i = 0; i < std::min(row.cells.size(), header_.columns.size()); ++i) {
    if (kind_of(types_, Ref(ref).type, header_.columns[i].attribute) == model::Kind::kNumber) {
      values_.survey_number(row.cells[i]);
    }
  }
}

void RecordReader::read(const Row& row) {
  if (row.fault) return values_.error(row.fault->at, row.fault->message, row.fault->help);
  if (is_remark(row)) return;
  const std::size_t errors = values_.errors();
  check_unnamed(row);
  // Its cells may have shifted, so what else is wrong would only confuse.
  if (values_.errors() > errors) return;
  const auto add = [&](auto& records, auto record) {
    if (values_.errors() == errors) records.push_back(std::move(record));
  };
  if (header_.table == Table::kEntities) {
    add(change_.put.entities, read_entity(row));
  } else if (header_.table == Table::kGrants) {
    add(change_.put.grants, read_grant(row));
  } else {
    add(change_.put.memberships,
        model::Membership{required(row, "group"), required(row, "member")});
  }
}

void RecordReader::check_unnamed(const Row& row) {
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const bool named = i < header_.columns.size() && !header_.row.cells[i].blank();
    if (named || row.cells[i].blank() ||
        std::ranges::count(options_.ignore_column, std::to_string(i + 1)) > 0) {
      continue;
    }
    return values_.error(
        row.cells[i].at,
        fmt::format("{} stands in a column with no name", quote(row.cells[i].text)),
        fmt::format("put a cell that holds the separator in quotes, or name the column, or pass "
                    "`--ignore-column {}`",
                    i + 1));
  }
}

model::Text RecordReader::required(const Row& row, std::string_view field) {
  const Cell& own = *cell(row, field);
  if (own.blank()) {
    values_.error(own.at, fmt::format("`{}` is blank", field),
                  field == "at" ? "fill it in; a grant at the whole platform has `platform:root`"
                                : "fill it in, or remove the row");
  }
  return field == "role" || field == "id" ? values_.text(own) : values_.ref(own);
}

bool RecordReader::clears(const Cell& blank, std::string_view name, bool has_stored_value) {
  if (settings_.blank == Blank::kUnstated && has_stored_value) {
    values_.error(
        blank.at,
        fmt::format("{} is blank, which could keep or clear the stored value", quote(name)),
        "fill it in, or pass `--blank keep` or `--blank clear`");
  }
  return settings_.blank == Blank::kClear;
}

std::string RecordReader::ref_in(const Row& row, bool& typed) {
  const std::string& id = cell(row, "id")->text;
  const Cell* const type = cell(row, "type");
  const bool whole = is_ref(id, types_);
  typed = type && !type->blank() && !(whole && kind_of(types_, Ref(id).type, "type"));
  if (whole || (!typed && options_.type.empty())) return id;
  return Ref(typed ? type->text : options_.type, id).to_string();
}

model::Put<model::EntityRecord> RecordReader::read_entity(const Row& row) {
  model::Put<model::EntityRecord> put;
  put.given.add("id");
  const std::size_t errors = values_.errors();
  const model::Text id = required(row, "id");
  if (values_.errors() > errors) return put;
  bool typed = false;
  put.record.id = values_.ref({ref_in(row, typed), id.at, cell(row, "id")->exact});
  const Ref ref(put.record.id.value);
  if (!types_.contains(ref.type) || (typed && cell(row, "type")->text != ref.type)) {
    refuse_type(put.record.id, typed ? cell(row, "type") : nullptr);
    return put;
  }
  if (may_be_rounded(id.value) && !settings_.verbatim) {
    values_.warn_once(id.at, "a long id ends in zeros, as if a spreadsheet had rounded it",
                      "check it against its source; if it is meant, pass `--verbatim`");
  }
  const bool unstated = settings_.blank == Blank::kUnstated;
  std::optional<model::EntityRecord> stored;
  if (const engine::EntityId found = stored_.find(ref); unstated && found != engine::kNoEntity) {
    stored = engine::stored_record(stored_, found);
  }
  for (std::size_t i = 0; i < header_.columns.size(); ++i) {
    const auto& [field, attribute] = header_.columns[i];
    const Cell& own = cell(row, i);
    if (!attribute.empty() && (field.empty() || !typed)) {
      read_attribute(own, attribute, stored ? &*stored : nullptr, put);
    } else if (!field.empty() && field != "id" && field != "type") {
      read_entity_field(own, field, stored ? &*stored : nullptr, put);
    }
  }
  return put;
}

void RecordReader::refuse_type(const model::Text& ref, const Cell* stated) {
  const std::string_view type = stated ? stated->text : Ref(ref.value).type;
  if (!stated && Ref(ref.value).id.empty()) {
    values_.error(ref.at, fmt::format("{} is not a ref", quote(ref.value)),
                  "write it as in `device:pump-1`, or add a column `type`, or pass `--type`");
  } else if (types_.contains(type)) {
    values_.error(ref.at, fmt::format("{} is not of the type {}", quote(ref.value), quote(type)),
                  "correct one of the two, or write the whole ref in `id`");
  } else {
    model::Suggestion suggestion(type);
    if (change_.diagnostics.afford(types_.size())) suggestion.among(std::views::keys(types_));
    values_.error(stated ? stated->at : ref.at,
                  fmt::format("the model has no type {}", quote(type)),
                  suggestion.help_or_list("import the model first, or together with this file"));
  }
}

void RecordReader::read_entity_field(const Cell& cell, std::string_view field,
                                     const model::EntityRecord* stored,
                                     model::Put<model::EntityRecord>& put) {
  model::EntityRecord& entity = put.record;
  if (cell.blank()) {
    if (!stored && settings_.blank == Blank::kUnstated)
      check_new_blank(cell, field, Ref(entity.id.value).type);
    if (clears(cell, field, stored && has_value(*stored, field))) put.given.add(field);
    return;
  }
  put.given.add(field);
  if (field == "parent") entity.parent = values_.ref(cell);
  if (field == "name") entity.name = values_.text(cell).value;
  if (field == "groups") entity.groups = values_.texts(cell, true);
  if (field == "created_by") entity.created_by = values_.ref(cell);
  if (field == "active") entity.active = values_.flag(cell);
  if (field == "auto") entity.automatic = values_.flag(cell);
  if (field == "ruled") entity.ruled = values_.texts(cell);
}

void RecordReader::read_attribute(const Cell& cell, const std::string& name,
                                  const model::EntityRecord* stored,
                                  model::Put<model::EntityRecord>& put) {
  const std::string_view type = Ref(put.record.id.value).type;
  const std::optional<model::Kind> kind = kind_of(types_, type, name);
  if (!kind && !cell.blank()) {
    values_.error(cell.at, fmt::format("type {} has no attribute {}", quote(type), quote(name)),
                  "leave this cell blank, or declare it under the type's `attrs`");
  }
  const auto is_it = [&](const model::AttrValue& each) { return each.name.value == name; };
  if (!kind ||
      (cell.blank() && !clears(cell, name, stored && std::ranges::any_of(stored->attrs, is_it)))) {
    return;
  }
  put.given.add("attrs");
  put.record.attrs.push_back(
      {{name, cell.at}, cell.blank() ? Value() : values_.value(cell, *kind), cell.at});
}

// The defaults that give more than a forgotten value might have.
void RecordReader::check_new_blank(const Cell& blank, std::string_view field,
                                   std::string_view type) {
  if (field == "active" && seen_active_ && !seen_inactive_) {
    values_.error(blank.at, "`active` is blank where other rows say yes, so it may mean no",
                  "write `true` or `false` in every row, or pass `--blank keep` to make it active");
  } else if (field == "active") {
    values_.warn_once(blank.at, "`active` is blank, so the entity is active",
                      "write `true` or `false`, or pass `--blank keep`");
  } else if (field == "parent" && may_have_other_parents(type, *stored_.schema, change_)) {
    values_.warn_once(blank.at, "`parent` is blank, so the entity stands under `platform:root`",
                      "fill it in, or pass `--blank keep`");
  }
}

model::Put<model::GrantRecord> RecordReader::read_grant(const Row& row) {
  model::Put<model::GrantRecord> put;
  model::GrantRecord& grant = put.record;
  put.given.add("to").add("role").add("at");
  grant.to = required(row, "to");
  grant.role = required(row, "role");
  grant.at = required(row, "at");
  if (const Cell* holding = cell(row, "holding"); holding && !holding->blank()) {
    put.given.add("holding");
    grant.holding = values_.text(*holding);
  }
  const bool unstated = settings_.blank == Blank::kUnstated;
  const auto found = unstated ? engine::find_grant(stored_, grant) : std::nullopt;
  const model::GrantRecord stored =
      found ? engine::stored_record(stored_, *found) : model::GrantRecord();
  // The cell, if it has text.
  const auto take = [&](std::string_view field, bool has_stored_value) {
    const Cell* const own = cell(row, field);
    if (own && (!own->blank() || clears(*own, field, has_stored_value))) put.given.add(field);
    return own && !own->blank() ? own : nullptr;
  };
  if (const Cell* with = take("with", !stored.with.empty())) grant.with = values_.texts(*with);
  if (const Cell* without = take("without", !stored.without.empty())) {
    grant.without = values_.texts(*without);
  }
  if (const Cell* until = take("until", stored.until.has_value())) {
    grant.until = values_.time(*until);
  } else if (unstated && !found && cell(row, "until")) {
    values_.warn_once(cell(row, "until")->at, "`until` is blank, so the grant never ends",
                      "write a date or `never`, or pass `--blank keep`");
  }
  return put;
}

}  // namespace ambit::documents::csv
