#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "formats/columns/vocabulary.h"

// The one table of words. Only vocabulary.cpp and headings.cpp read it.
namespace takt::words {

enum class Topic : std::uint8_t {
  heading,
  qualifier,
  status,
  /// One of several codes in a cell. The lowest rank among them decides the status.
  status_code,
  lifecycle,
  urgency,
  unit,
  total,
  missing,
  /// What people type where no date is agreed.
  undated,
  /// A cell that says yes.
  tick,
  /// A part of a heading which shows that its column has no bearing on a schedule.
  unrelated,
  /// A line of a template, below which the data starts.
  data_start,
};

/// A word before or after a heading, such as the last word of "Machine No.".
enum class Qualifier : std::uint8_t {
  actual,
  planned,
  code,
  name,
  day,
  clock,
  order,
  operation,
  unit
};

enum class Tables : std::uint8_t { both, lists, logs };

struct Meaning {
  Topic topic{};
  /// The `Field`, `Qualifier`, `RowStatus`, `Lifecycle`, urgency or `TimeUnit`.
  int value = 0;
  /// Of two headings for one field, the lower rank wins. See `HeadingMeaning::rank`.
  int rank = 0;
  Tables tables = Tables::both;
};

// The systems that use a word, as bits.

/// The first release of Takt. These rows keep the order in which it preferred their headings.
inline constexpr unsigned kFirstRelease = 1;
inline constexpr unsigned kGeneral = 2;
inline constexpr unsigned kErpNext = 4;
inline constexpr unsigned kOdoo = 8;
inline constexpr unsigned kSap = 16;
inline constexpr unsigned kBusinessCentral = 32;
inline constexpr unsigned kFinanceAndOperations = 64;
inline constexpr unsigned kFrepple = 128;
inline constexpr unsigned kProcessMining = 256;

struct Row {
  Meaning meaning;
  unsigned sources = 0;
  /// Separated by vertical bars. They are compared as `fold_word` gives them.
  std::string_view words;
};

std::span<const Row> all_rows();

/// One word of a row. `order` counts the words of the whole table.
struct Entry {
  const Row* row = nullptr;
  int order = 0;
};

/// Returns the entries of a word that `fold_word` has folded. They live as long as the program.
std::span<const Entry> entries_of(std::string_view folded);

}  // namespace takt::words
