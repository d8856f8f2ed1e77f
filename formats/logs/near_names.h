#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "formats/logs/log_rows.h"

// Joins the names of a log that differ only in case, spaces or Unicode form.
namespace takt {

/// The table must outlive it.
class NearNames {
 public:
  explicit NearNames(const Table& table) : table_(&table) {}

  /// Returns the usual spelling for each index, and counts the others for the note.
  std::vector<NameIndex> fold(const Spellings& names);
  /// Gives each product, activity and resource its usual spelling.
  void fold_columns(LogRows& log);
  /// Joins the orders whose ids are near, and names all orders and their products. If the content
  /// shows that the ids are distinct, as random ids in mixed case are, it only warns. The rows
  /// must have their stages.
  void fold_orders(LogRows& log);
  /// Adds one note on all that was joined.
  void report() const;

 private:
  std::string example(const Spellings& names, NameIndex name, NameIndex usual) const;

  const Table* table_;
  std::size_t count_ = 0;
  std::vector<std::string> examples_;
};

}  // namespace takt
