#include "formats/columns/vocabulary.h"

#include <unictype.h>
#include <uninorm.h>
#include <unistr.h>

#include <algorithm>
#include <array>
#include <unordered_map>
#include <vector>

#include "formats/columns/vocabulary_words.h"
#include "formats/names.h"
#include "formats/scanner.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr auto kListFields = std::to_array<Field>(
    {Field::order, Field::line, Field::product, Field::quantity, Field::open_quantity,
     Field::made_quantity, Field::status, Field::priority, Field::arrival, Field::arrival_time,
     Field::due, Field::due_time, Field::early_cost, Field::late_cost, Field::reject_cost,
     Field::done});
constexpr auto kLogFields =
    std::to_array<Field>({Field::order,       Field::activity,      Field::step,
                          Field::work_centre, Field::machine,       Field::start,
                          Field::start_time,  Field::end,           Field::end_time,
                          Field::date,        Field::timestamp,     Field::lifecycle,
                          Field::instance,    Field::duration,      Field::product,
                          Field::quantity,    Field::made_quantity, Field::scrap_quantity,
                          Field::status,      Field::arrival,       Field::arrival_time,
                          Field::due,         Field::due_time});
constexpr std::array<std::string_view, kFieldCount> kFieldKeys = {
    "order",          "line",        "product",   "quantity",    "open_quantity", "made_quantity",
    "scrap_quantity", "status",      "priority",  "arrival",     "arrival_time",  "due",
    "due_time",       "early_cost",  "late_cost", "reject_cost", "done",          "activity",
    "step",           "work_centre", "machine",   "start",       "start_time",    "end",
    "end_time",       "date",        "timestamp", "lifecycle",   "instance",      "duration"};

/// No word of the table is longer, in bytes.
constexpr std::size_t kLongestWord = 80;

struct WordHash : std::hash<std::string_view> {
  using is_transparent = void;
};
using WordIndex =
    std::unordered_map<std::string, std::vector<words::Entry>, WordHash, std::equal_to<>>;

WordIndex index_words() {
  WordIndex index;
  int order = 0;
  for (const words::Row& row : words::all_rows()) {
    for (const std::string_view word : split(row.words, '|'))
      index[fold_word(word)].push_back({&row, order++});
  }
  return index;
}

const words::Meaning* find_meaning(std::string_view text, words::Topic topic) {
  if (text.size() > kLongestWord) return nullptr;
  for (const words::Entry& entry : words::entries_of(fold_word(text))) {
    if (entry.row->meaning.topic == topic) return &entry.row->meaning;
  }
  return nullptr;
}

template <typename Value>
std::optional<Value> value_of(const words::Meaning* meaning) {
  return meaning == nullptr ? std::nullopt : std::optional(static_cast<Value>(meaning->value));
}

ucs4_t without_accents(ucs4_t letter) {
  // Unicode does not take these apart.
  if (letter == U'ł') return 'l';
  if (letter == U'ø') return 'o';
  if (letter == U'ı') return 'i';
  std::array<ucs4_t, UC_DECOMPOSITION_MAX_LENGTH> parts{};
  while (uc_canonical_decomposition(letter, parts.data()) == 2 && uc_combining_class(parts[1]) != 0)
    letter = parts[0];
  return letter;
}

/// Converts "3 - Released" to "Released".
std::string_view without_numbering(std::string_view cell) {
  return cell.substr(std::min(cell.find_first_not_of("0123456789"), cell.size()));
}

}  // namespace

std::span<const words::Entry> words::entries_of(std::string_view folded) {
  static const WordIndex index = index_words();
  const auto found = index.find(folded);
  return found == index.end() ? std::span<const Entry>() : found->second;
}

std::span<const Field> fields_of(TableKind kind) {
  return kind == TableKind::log ? std::span<const Field>(kLogFields) : kListFields;
}

std::string_view key_of(Field field, TableKind kind) {
  if (field == Field::order && kind == TableKind::order_list) return "id";
  return kFieldKeys.at(static_cast<std::size_t>(field));
}

std::optional<RowStatus> status_of(std::string_view cell) {
  const words::Meaning* decisive = find_meaning(without_numbering(cell), words::Topic::status);
  // Codes are in capitals, which keeps them apart from words such as "frei".
  const bool has_small_letters =
      std::ranges::any_of(cell, [](char c) { return c >= 'a' && c <= 'z'; });
  if (decisive != nullptr || has_small_letters) return value_of<RowStatus>(decisive);
  while (!cell.empty()) {
    const std::string_view code = cell.substr(0, cell.find_first_of(" ,;/"));
    const words::Meaning* meaning = find_meaning(code, words::Topic::status_code);
    if (meaning != nullptr && (decisive == nullptr || meaning->rank < decisive->rank))
      decisive = meaning;
    cell.remove_prefix(std::min(code.size() + 1, cell.size()));
  }
  return value_of<RowStatus>(decisive);
}

std::optional<Lifecycle> lifecycle_of(std::string_view cell) {
  return value_of<Lifecycle>(find_meaning(cell, words::Topic::lifecycle));
}

std::optional<int> urgency_of(std::string_view cell) {
  return value_of<int>(find_meaning(without_numbering(cell), words::Topic::urgency));
}

bool is_total_label(std::string_view cell) {
  return find_meaning(cell, words::Topic::total) != nullptr;
}

bool is_undated(std::string_view cell) {
  return is_missing_value(cell) || find_meaning(cell, words::Topic::undated) != nullptr;
}

bool is_tick(std::string_view cell) {
  return find_meaning(cell, words::Topic::tick) != nullptr;
}

bool is_missing_value(std::string_view cell) {
  constexpr std::size_t kLongestMissingValue = 16;
  if (cell.empty()) return true;
  if (cell.size() > kLongestMissingValue || is_digit(cell.front()) || cell.front() == '#')
    return false;
  return cell.find_first_not_of("-?. ") == std::string_view::npos || cell == "–" || cell == "—" ||
         cell == "\\N" || find_meaning(cell, words::Topic::missing) != nullptr;
}

std::optional<TimeUnit> unit_in_heading(std::string_view heading) {
  // The heading is split at punctuation, and where a capital follows a small letter. The last unit
  // wins, because "Machine Hours (min)" is in minutes.
  const words::Meaning* unit = find_meaning(heading, words::Topic::unit);
  std::size_t from = 0;
  for (std::size_t at = 1; at <= heading.size(); ++at) {
    const char before = heading[at - 1];
    const char next = at < heading.size() ? heading[at] : ' ';
    const bool is_boundary = std::string_view(" _-./:,([{").find(next) != std::string_view::npos ||
                             (before >= 'a' && before <= 'z' && next >= 'A' && next <= 'Z');
    if (!is_boundary) continue;
    if (const auto* found = find_meaning(heading.substr(from, at - from), words::Topic::unit))
      unit = found;
    from = at;
  }
  return value_of<TimeUnit>(unit);
}

std::string fold_word(std::string_view text) {
  const std::string name = is_ascii(text) ? lower_case(text) : fold_name(text);
  std::string folded;
  for (std::string_view rest = name; !rest.empty();) {
    if (const char c = rest.front(); static_cast<unsigned char>(c) < 0x80) {
      if (is_digit(c) || (c >= 'a' && c <= 'z')) folded += c;
      rest.remove_prefix(1);
      continue;
    }
    const ucs4_t letter = without_accents(static_cast<ucs4_t>(take_character(rest)));
    if (!uc_is_alnum(letter)) continue;
    std::array<std::uint8_t, 4> bytes{};
    folded.append(bytes.begin(), bytes.begin() + std::max(u8_uctomb(bytes.data(), letter, 4), 0));
  }
  return folded;
}

}  // namespace takt
