#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "shop/input_error.h"

// The rows of a journal, as every backend stores them. Times are in microseconds of shop time.
namespace takt {

/// A journal's rows are not those that were committed, or the journal is gone.
class JournalDamage : public InputError {
 public:
  enum class Kind : std::uint8_t {
    damaged,
    missing,
    stale,  ///< The journal is whole, but it is an earlier copy.
  };

  /// `journal` names the file or the database. `detail` says what was found.
  JournalDamage(const std::string& journal, std::string detail, Kind kind = Kind::damaged);

  Kind kind() const { return kind_; }
  const std::string& detail() const { return detail_; }

 private:
  Kind kind_;
  std::string detail_;
};

/// Databases have only signed integers. A larger number, such as a limit, becomes the largest.
inline std::int64_t as_integer(std::uint64_t number) {
  return number > INT64_MAX ? INT64_MAX : static_cast<std::int64_t>(number);
}

struct RowKey {
  std::string kind;
  std::string peer;
  std::uint64_t first = 0;
  std::uint64_t second = 0;

  bool operator==(const RowKey&) const = default;
};

/// A piece of the state that a restart reads.
struct FactRow {
  RowKey key;
  std::string body;
  std::uint32_t checksum = 0;

  bool operator==(const FactRow&) const = default;
};

/// An event of the history. Its key is `number`.
struct EventRow {
  std::int64_t number = 0;
  std::int64_t time = 0;
  std::optional<std::int64_t> order_number;
  std::optional<std::int64_t> started;  ///< It is set for an event that ends an attempt.
  std::string body;
  std::uint32_t checksum = 0;

  bool operator==(const EventRow&) const = default;
};

/// A closed order. Both `number` and `id` are unique, and a row replaces any that shares either.
struct PastOrderRow {
  std::int64_t number = 0;
  std::string id;
  std::int64_t closed = 0;
  std::string search;  ///< The id and the product in lower case, on two lines.
  std::string body;
  std::uint32_t checksum = 0;

  bool operator==(const PastOrderRow&) const = default;
};

/// The changes of one commit, in the order in which they are applied. No key occurs twice.
struct RowBatch {
  std::vector<RowKey> erased;
  std::vector<FactRow> facts;
  std::vector<EventRow> events;
  std::vector<PastOrderRow> past_orders;
  /// As in `Expiry`. A backend may leave some of those rows for the next expiry.
  std::optional<std::int64_t> expire_before;

  /// The number of rows that it writes.
  std::size_t size() const { return facts.size() + events.size() + past_orders.size(); }
  bool operator==(const RowBatch&) const = default;
};

// The CRC-32 of all the other fields, in their order. A number counts as eight bytes, the lowest
// first. A string is its length and then its bytes. An optional number is 0, or 1 and the number.
// Journals store these values, so this must never change.
std::uint32_t checksum_of(const FactRow& row);
std::uint32_t checksum_of(const EventRow& row);
std::uint32_t checksum_of(const PastOrderRow& row);

template <typename Row>
Row with_checksum(Row row) {
  row.checksum = checksum_of(row);
  return row;
}

template <typename Row>
bool is_intact(const Row& row) {
  return row.checksum == checksum_of(row);
}

// These throw `JournalDamage` unless the row is intact.
void verify(const FactRow& row, const std::string& journal);
void verify(const EventRow& row, const std::string& journal);
void verify(const PastOrderRow& row, const std::string& journal);

}  // namespace takt
