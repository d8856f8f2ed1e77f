#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/workbooks/archive.h"
#include "formats/workbooks/workbook.h"

// The reader of each format of workbook, for `open_workbook`. Each returns the sheets in the order
// of the file, or none if it finds none. They throw `InputError` or `XmlError`.
namespace takt {

/// Office Open XML (ECMA-376), transitional or strict. A sheet is parsed only when it is read.
std::vector<WorkbookTab> open_xlsx(const std::shared_ptr<Archive>& archive);

/// An OpenDocument spreadsheet, as an archive or as flat XML in UTF-8.
std::vector<WorkbookTab> read_ods(Archive& archive);
std::vector<WorkbookTab> read_flat_ods(std::string_view xml, const std::string& path);

/// Microsoft's XML Spreadsheet 2003, in UTF-8.
std::vector<WorkbookTab> read_xml_spreadsheet(std::string_view xml, const std::string& path);

/// The tables of an HTML page in UTF-8. They make one sheet, as they do in a spreadsheet program.
std::vector<WorkbookTab> read_html_tables(std::string_view html, const std::string& path);

}  // namespace takt
