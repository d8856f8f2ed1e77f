#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "formats/dates.h"
#include "formats/tables/archive.h"
#include "formats/tables/sheet.h"

// Reads the cells of an Excel workbook as text.
namespace takt {

/// One sheet of a workbook, whose cells may not have been read yet.
struct WorkbookTab {
  std::string name;
  bool is_hidden = false;
  /// Call it at most once. It throws `InputError` if the sheet is damaged or too large.
  std::function<Sheet()> read;
};

/// Returns the sheets of the workbook in `bytes`, with the visible ones first. It returns none if
/// the bytes are no workbook, and so may be CSV. The bytes must outlive the result, which one
/// thread at a time may use. The last three arguments are those of `decode_any_text`. It throws
/// `InputError` for a workbook that is damaged, or of a kind that is not read.
std::vector<WorkbookTab> open_workbook(std::string_view bytes, const std::string& path,
                                       const std::string& encoding,
                                       const std::vector<std::string>& expected,
                                       std::vector<std::string>& notes);

/// An `.xlsx` file (ECMA-376). The caller's bytes must outlive it. The constructor and `sheet`
/// throw `InputError` if the file is damaged or too large. One thread at a time may use it.
class Workbook {
 public:
  Workbook(std::string_view bytes, const std::string& path);

  /// Visible sheets come before hidden ones.
  std::vector<std::string> sheet_names() const;
  /// Reads the sheet at `index` in `sheet_names`. Dates become ISO 8601. Numbers get a decimal
  /// point, and any leading zeros that their format shows. No number has exactly three decimals,
  /// because those could be mistaken for thousands. If all the dates in a column are at midnight,
  /// they get no time of day, whatever their format.
  Sheet sheet(std::size_t index);

 private:
  struct Tab {
    std::string name;
    std::string member;
    bool is_hidden = false;
  };
  /// What a cell's number format shows.
  struct Style {
    bool has_day = false;
    bool has_time = false;
    std::size_t min_digits = 0;

    static Style of(int id, std::string_view code);
  };

  /// Tracks whether a midnight in each column is a time of day, or only means a day.
  struct DateColumns {
    /// The columns that have a date with a time other than midnight.
    std::set<std::size_t> timed;
    /// The columns in which a midnight was read as a day. If one is also in `timed`, the sheet is
    /// read again.
    std::set<std::size_t> with_midnight;

    Date resolve_midnight(std::size_t column, Date date, Style style);
  };

  Sheet read_sheet(const Tab& tab, DateColumns& dates);
  void read_strings(const std::string& member);
  void read_styles(const std::string& member);
  std::string cell_text(std::string_view type, std::size_t style, const std::string& value,
                        std::size_t column, DateColumns& dates) const;

  std::string path_;
  Archive archive_;
  std::vector<Tab> tabs_;
  std::vector<std::string> strings_;
  std::vector<Style> styles_;
  bool counts_from_1904_ = false;
};

}  // namespace takt
