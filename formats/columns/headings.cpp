#include "formats/columns/headings.h"

#include <algorithm>

#include "formats/columns/vocabulary_words.h"
#include "formats/names.h"
#include "shop/text.h"

namespace takt {
namespace {

using words::Qualifier;
using words::Topic;

constexpr std::size_t kLongestHeading = 120;
constexpr int kMaxQualifiers = 3;
constexpr int kPlannedRank = 6;

bool is_among(Field field, std::initializer_list<Field> fields) {
  return std::ranges::count(fields, field) > 0;
}

bool is_heading_for(const words::Meaning& meaning, TableKind kind) {
  const auto other = kind == TableKind::log ? words::Tables::lists : words::Tables::logs;
  return meaning.topic == Topic::heading && meaning.tables != other &&
         std::ranges::count(fields_of(kind), static_cast<Field>(meaning.value)) > 0;
}

bool is_time_of_work(Field field) {
  return is_among(field, {Field::start, Field::start_time, Field::end, Field::end_time, Field::date,
                          Field::timestamp, Field::duration});
}

bool is_time_of_order(Field field) {
  return is_among(field, {Field::arrival, Field::arrival_time, Field::due, Field::due_time});
}

void add_meaning(std::vector<HeadingMeaning>& meanings, const HeadingMeaning& meaning) {
  const auto known = std::ranges::find(meanings, meaning.field, &HeadingMeaning::field);
  if (known == meanings.end()) {
    meanings.push_back(meaning);
  } else if (!known->first_release_order && meaning.rank < known->rank) {
    *known = meaning;
  }
}

/// Returns what a heading means once it has `qualifier`, or nothing if they do not go together.
std::optional<HeadingMeaning> qualified(HeadingMeaning meaning, Qualifier qualifier) {
  const Field field = meaning.field;
  // A bare "ID" or "Name" says too little: "Event ID" is no order.
  if (field == Field::order ? meaning.rank >= kLikelyRank
                            : meaning.rank >= kWeakRank && field != Field::machine)
    return std::nullopt;
  const bool is_time = is_time_of_work(field) || is_time_of_order(field);
  const bool is_name = is_among(field, {Field::order, Field::line, Field::product, Field::activity,
                                        Field::step, Field::work_centre, Field::machine,
                                        Field::status, Field::priority, Field::lifecycle});
  meaning.first_release_order.reset();
  bool fits = false;
  switch (qualifier) {
    case Qualifier::actual:
      fits = is_time_of_work(field) || is_among(field, {Field::work_centre, Field::machine});
      meaning.rank = std::min(meaning.rank, 0);
      break;
    case Qualifier::planned:
      fits = is_time || field == Field::quantity;
      meaning.is_planned = is_time_of_work(field);
      meaning.rank =
          meaning.is_planned ? kPlannedRank : meaning.rank + (field == Field::quantity ? 1 : 0);
      break;
    case Qualifier::unit:
      fits = field == Field::duration;
      break;
    case Qualifier::code:
      fits = is_name;
      break;
    case Qualifier::name:
      fits = is_name && !is_among(field, {Field::step, Field::line});
      meaning.rank += 1;
      break;
    case Qualifier::day:
    case Qualifier::clock:
      fits = is_time && field != Field::duration;
      break;
    case Qualifier::order:
      fits = !is_time_of_work(field) && field != Field::done;
      meaning.rank = std::max(meaning.rank, std::min(meaning.rank + 1, kWeakRank - 1));
      break;
    case Qualifier::operation:
      fits = !is_time_of_order(field) && !is_among(field, {Field::order, Field::done});
      break;
  }
  return fits ? std::optional(meaning) : std::nullopt;
}

std::vector<HeadingMeaning> look_up(std::string_view folded, TableKind kind, int qualifiers);

/// Adds the meanings of `rest` with the word `affix`, if that is a qualifier.
void add_qualified(std::string_view affix, std::string_view rest, TableKind kind, int qualifiers,
                   std::vector<HeadingMeaning>& meanings) {
  for (const words::Entry& entry : words::entries_of(affix)) {
    if (entry.row->meaning.topic != Topic::qualifier) continue;
    const auto qualifier = static_cast<Qualifier>(entry.row->meaning.value);
    for (const HeadingMeaning& base : look_up(rest, kind, qualifiers - 1)) {
      std::optional<HeadingMeaning> meaning = qualified(base, qualifier);
      if (!meaning) continue;
      add_meaning(meanings, *meaning);
      const std::optional<Field> time = time_field_of(meaning->field);
      if (qualifier != Qualifier::clock || !time) continue;
      meaning->field = *time;
      add_meaning(meanings, *meaning);
    }
  }
}

std::vector<HeadingMeaning> look_up(std::string_view folded, TableKind kind, int qualifiers) {
  std::vector<HeadingMeaning> meanings;
  for (const auto& [row, order] : words::entries_of(folded)) {
    if (!is_heading_for(row->meaning, kind)) continue;
    const auto field = static_cast<Field>(row->meaning.value);
    add_meaning(
        meanings,
        {field, row->meaning.rank, is_time_of_work(field) && row->meaning.rank == kPlannedRank,
         (row->sources & words::kFirstRelease) != 0 ? std::optional(order) : std::nullopt});
  }
  if (!meanings.empty() || qualifiers == 0) return meanings;
  for (std::size_t at = 1; at < folded.size(); ++at) {
    add_qualified(folded.substr(0, at), folded.substr(at), kind, qualifiers, meanings);
    add_qualified(folded.substr(at), folded.substr(0, at), kind, qualifiers, meanings);
  }
  return meanings;
}

/// Whether `written` is `usual` with two neighbouring letters swapped, or a long one with a letter
/// missing or added. A replaced letter does not count, because it may give another real word, as
/// with "date" and "late".
bool is_misspelling(std::string_view written, std::string_view usual) {
  constexpr std::size_t kMinLongHeading = 7;
  const auto [in_written, in_usual] = std::ranges::mismatch(written, usual);
  const std::string_view a(in_written, written.end());
  const std::string_view b(in_usual, usual.end());
  if (a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0] && a.substr(2) == b.substr(2))
    return true;
  return usual.size() >= kMinLongHeading && !a.empty() && !b.empty() &&
         (a.substr(1) == b || b.substr(1) == a);
}

}  // namespace

std::string fold_heading(std::string_view heading) {
  const std::size_t remark = std::min(heading.find_first_of("(["), heading.find("（"));
  return fold_word(remark == 0 ? heading : heading.substr(0, remark));
}

std::vector<HeadingMeaning> meanings_of(std::string_view heading, TableKind kind) {
  const std::string bare = fold_heading(heading);
  if (bare.size() > kLongestHeading) return {};
  std::vector<HeadingMeaning> meanings = look_up(bare, kind, kMaxQualifiers);
  if (heading.find('%') != std::string_view::npos)
    std::erase_if(meanings, [](const HeadingMeaning& each) { return !each.first_release_order; });
  const std::string whole = fold_word(heading);
  if (whole == bare || whole.size() > kLongestHeading) return meanings;
  // The remark may change the meaning, as in "Start (planned)".
  std::vector<HeadingMeaning> exact = look_up(whole, kind, kMaxQualifiers);
  for (HeadingMeaning& meaning : exact) {
    const auto plain = std::ranges::find(meanings, meaning.field, &HeadingMeaning::field);
    if (plain != meanings.end()) meaning.first_release_order = plain->first_release_order;
  }
  return exact.empty() ? meanings : exact;
}

std::vector<Field> misspelled_fields(std::string_view heading, TableKind kind) {
  // The first release compared bytes, and what it accepted must not be refused now.
  if (!is_ascii(heading)) return {};
  const std::string written = fold_heading(heading);
  std::vector<Field> fields;
  for (const words::Row& row : words::all_rows()) {
    if ((row.sources & words::kFirstRelease) == 0 || !is_heading_for(row.meaning, kind)) continue;
    if (std::ranges::any_of(split(row.words, '|'),
                            [&](std::string_view usual) { return is_misspelling(written, usual); }))
      fields.push_back(static_cast<Field>(row.meaning.value));
  }
  return fields;
}

bool is_unrelated_heading(std::string_view heading) {
  const std::string folded = fold_word(heading);
  return heading.find('%') != std::string_view::npos ||
         std::ranges::any_of(words::all_rows(), [&](const words::Row& row) {
           return row.meaning.topic == Topic::unrelated &&
                  std::ranges::any_of(split(row.words, '|'), [&](std::string_view part) {
                    return folded.find(fold_word(part)) != std::string::npos;
                  });
         });
}

bool is_data_start_label(std::string_view cell) {
  return std::ranges::any_of(words::entries_of(fold_word(cell)), [](const words::Entry& entry) {
    return entry.row->meaning.topic == Topic::data_start;
  });
}

std::optional<Field> time_field_of(Field date) {
  switch (date) {
    case Field::arrival:
      return Field::arrival_time;
    case Field::due:
      return Field::due_time;
    case Field::start:
      return Field::start_time;
    case Field::end:
      return Field::end_time;
    default:
      return std::nullopt;
  }
}

Field first_release_field(Field field) {
  switch (field) {
    case Field::step:
      return Field::activity;
    case Field::work_centre:
      return Field::machine;
    case Field::arrival_time:
      return Field::arrival;
    case Field::due_time:
      return Field::due;
    case Field::start_time:
      return Field::start;
    case Field::end_time:
    case Field::timestamp:
      return Field::end;
    default:
      return field;
  }
}

}  // namespace takt
