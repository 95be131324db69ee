#include "documents/csv/header.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::documents::csv {
namespace {

using model::quote;

struct Heading {
  Table table;
  std::string_view field;
  bool required;
  // Other names for it, as `squeeze` leaves them.
  std::array<std::string_view, 5> aliases{};
};

constexpr auto kHeadings = std::to_array<Heading>({
    {Table::kEntities, "id", true, {"ref", "entity"}},
    {Table::kEntities, "type", false},
    {Table::kEntities, "parent", false},
    {Table::kEntities, "name", false},
    {Table::kEntities, "groups", false},
    {Table::kEntities, "created_by", false},
    {Table::kEntities, "active", false},
    {Table::kEntities, "auto", false},
    {Table::kEntities, "ruled", false},
    {Table::kGrants, "to", true, {"grantee", "subject", "principal", "user"}},
    {Table::kGrants, "holding", false},
    {Table::kGrants, "role", true},
    {Table::kGrants, "at", true, {"target", "scope"}},
    {Table::kGrants, "with", false},
    {Table::kGrants, "without", false},
    {Table::kGrants, "until", false, {"expires", "expiresat", "expiry", "validuntil"}},
    {Table::kMemberships, "group", true},
    {Table::kMemberships, "member", true, {"user"}},
});

// Any other unknown column might have been meant to limit access, as `End date` or `Disabled` is.
constexpr auto kRemarks = std::to_array<std::string_view>(
    {"comment", "comments", "description", "memo", "note", "notes", "remark", "remarks"});

constexpr const char* kHeaderHelp =
    "name the columns in a row: `id` for entities; `to`, `role` and `at` for grants; `group` and "
    "`member` for memberships. For an unusual separator, pass `--separator`";

// Without case, spaces, hyphens and underscores.
std::string squeeze(std::string_view name) {
  std::string text = model::fold_case(name);
  for (std::size_t at = text.find("\u00a0"); at != std::string::npos;
       at = text.find("\u00a0", at)) {
    text.replace(at, 2, "  ");
  }
  std::erase_if(text,
                [](char c) { return c == ' ' || c == '_' || c == '-' || c == '\n' || c == '\t'; });
  return text;
}

const Heading* find_heading(Table table, const std::string& squeezed) {
  const auto* const found = std::ranges::find_if(kHeadings, [&](const Heading& heading) {
    return heading.table == table && !squeezed.empty() &&
           (squeeze(heading.field) == squeezed ||
            std::ranges::count(heading.aliases, squeezed) > 0);
  });
  return found == kHeadings.end() ? nullptr : found;
}

std::optional<Table> table_of(const Row& row) {
  std::set<std::pair<Table, std::string_view>> fields;
  for (const Cell& cell : row.cells) {
    const std::string squeezed = squeeze(cell.text);
    for (const Table table : {Table::kEntities, Table::kGrants, Table::kMemberships}) {
      if (const Heading* heading = find_heading(table, squeezed))
        fields.emplace(table, heading->field);
    }
  }
  const auto has = [&](Table table, std::string_view field) {
    return fields.contains({table, field});
  };
  const bool grants = has(Table::kGrants, "to") && has(Table::kGrants, "role");
  if (grants && has(Table::kGrants, "at")) return Table::kGrants;
  if (has(Table::kMemberships, "group") && has(Table::kMemberships, "member"))
    return Table::kMemberships;
  if (has(Table::kEntities, "id")) return Table::kEntities;
  return grants ? std::optional(Table::kGrants) : std::nullopt;
}

std::optional<Header> find_header(Rows rows) {
  Row row;
  for (std::size_t passed = 0; passed <= kTitleRows && rows.next(row); ++passed) {
    const std::optional<Table> table = row.fault ? std::nullopt : table_of(row);
    if (table) return Header{*table, std::move(row), {}, std::move(rows)};
  }
  return std::nullopt;
}

// Excel's first line, as in `sep=;`.
std::optional<char> take_declared_separator(std::string_view& text) {
  std::string_view line = text.substr(0, text.find('\n'));
  const std::size_t size = line.size();
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || squeeze(line.substr(0, line.find('='))) != "sep" || line[3] != '=' ||
      line.find_first_not_of("\",;\t ", 5) != std::string_view::npos || line[4] == '"') {
    return std::nullopt;
  }
  text.remove_prefix(std::min(size + 1, text.size()));
  return line[4];
}

class ColumnReader {
 public:
  ColumnReader(Table table, const Options& options, const Types& types,
               model::Diagnostics& diagnostics)
      : table_(table), options_(options), diagnostics_(diagnostics) {
    if (table != Table::kEntities) return;
    for (const auto& [type, attributes] : types) {
      for (const auto& [name, kind] : attributes) attributes_[squeeze(name)].insert(name);
    }
  }

  // Nothing after an error.
  std::optional<std::vector<Column>> read(const Row& row) {
    std::vector<Column> columns;
    columns.reserve(row.cells.size());
    for (const Cell& cell : row.cells) columns.push_back(read(cell, columns.size() + 1));
    for (const Heading& heading : kHeadings) {
      if (heading.table != table_ || !heading.required || taken_.contains({heading.field, {}}))
        continue;
      refuse(row.at, fmt::format("the header lacks the column `{}`", heading.field),
             heading.field == "at"
                 ? "add it; a grant at the whole platform has `platform:root` there"
                 : "add it");
    }
    return failed_ ? std::nullopt : std::optional(std::move(columns));
  }

 private:
  Column read(const Cell& cell, std::size_t number) {
    const std::string squeezed = squeeze(cell.text);
    const auto names_it = [&](const std::string& name) {
      return name == std::to_string(number) || squeeze(name) == squeezed;
    };
    if (cell.blank() || std::ranges::any_of(options_.ignore_column, names_it)) return {};
    const Heading* const heading = find_heading(table_, squeezed);
    const bool prefixed = squeezed.starts_with("attrs.");
    Column column{.attribute = attribute_named(prefixed ? cell.text.substr(cell.text.find('.') + 1)
                                                        : cell.text)};
    // An attribute's own name goes before an alias, but not before a field's.
    if (heading && (column.attribute.empty() || squeeze(heading->field) == squeezed)) {
      column.field = heading->field;
      if (column.field != "type") column.attribute.clear();
    }
    const bool is_unknown = column.field.empty() && column.attribute.empty();
    if (is_unknown && std::ranges::count(kRemarks, squeezed) > 0) {
      diagnostics_.warning(cell.at, fmt::format("the column {} is not read", quote(cell.text)),
                           fmt::format("`--ignore-column {}` says so without a warning", number));
      return {};
    }
    if (is_unknown) {
      refuse_unknown(cell);
    } else if (!taken_.emplace(column.field, column.field.empty() ? column.attribute : "").second) {
      refuse(cell.at, fmt::format("the column {} is a duplicate", quote(cell.text)),
             fmt::format("keep one of the two, or pass `--ignore-column {}`", number));
    }
    return column;
  }

  // Empty if there is none, or if several differ from it only in case and spacing.
  std::string attribute_named(const std::string& text) const {
    const auto found = attributes_.find(squeeze(text));
    if (found == attributes_.end()) return {};
    if (found->second.size() == 1) return *found->second.begin();
    return found->second.contains(text) ? text : "";
  }

  void refuse_unknown(const Cell& cell) {
    model::Suggestion suggestion(cell.text);
    for (const Heading& heading : kHeadings) {
      if (heading.table == table_) suggestion.consider(heading.field);
    }
    for (const auto& [squeezed, names] : attributes_) {
      if (diagnostics_.afford(names.size())) suggestion.among(names);
    }
    constexpr std::array kFaults = {"is neither a field of entities nor an attribute in the model",
                                    "is not a field of grants", "is not a field of memberships"};
    refuse(cell.at,
           fmt::format("the column {} {}", quote(cell.text),
                       kFaults[static_cast<std::size_t>(table_)]),
           fmt::format("{} To leave it out, pass `--ignore-column {}`",
                       suggestion.help_or("rename it."), cell.at.column));
  }

  void refuse(model::Position at, std::string message, std::string help) {
    failed_ = true;
    diagnostics_.error(at, std::move(message), std::move(help));
  }

  Table table_;
  const Options& options_;
  model::Diagnostics& diagnostics_;
  std::map<std::string, std::set<std::string>> attributes_;
  std::set<std::pair<std::string_view, std::string>> taken_;
  bool failed_ = false;
};

void warn_of_records_above(Rows rows, const Header& header, const Types& types,
                           model::Diagnostics& diagnostics) {
  for (Row row; rows.next(row) && row.at < header.row.at;) {
    if (std::ranges::any_of(row.cells,
                            [&](const Cell& cell) { return is_ref(cell.text, types); })) {
      diagnostics.warning(row.at, "this row stands above the header, and is not read",
                          "if it is a record, move the header to the top");
    }
  }
}

}  // namespace

std::optional<Header> read_header(std::string_view text, std::optional<char> separator,
                                  const Options& options, const Types& types, std::uint32_t file,
                                  model::Diagnostics& diagnostics) {
  const std::optional<char> declared = take_declared_separator(text);
  const model::Position before{file, declared ? 1U : 0U};
  if (!separator) separator = declared;
  std::optional<Header> best;
  for (const char candidate : separator ? std::string(1, *separator) : ",;\t|") {
    std::optional<Header> found = find_header(Rows(text, candidate, before));
    if (found && (!best || std::pair(found->row.at, best->row.cells.size()) <
                               std::pair(best->row.at, found->row.cells.size()))) {
      best = std::move(found);
    }
  }
  if (!best) {
    diagnostics.error({file},
                      trim(text).empty()
                          ? "the file is empty"
                          : fmt::format("none of the first {} rows is a header", kTitleRows + 1),
                      kHeaderHelp);
    return std::nullopt;
  }
  warn_of_records_above(Rows(text, best->body.separator(), before), *best, types, diagnostics);
  auto columns = ColumnReader(best->table, options, types, diagnostics).read(best->row);
  if (!columns) return std::nullopt;
  best->columns = std::move(*columns);
  return best;
}

}  // namespace ambit::documents::csv
