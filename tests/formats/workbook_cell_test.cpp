#include "formats/workbooks/workbook_cell.h"

#include <gtest/gtest.h>

#include "formats/workbooks/xlsx_package.h"

namespace takt {
namespace {

struct CellCase {
  const char* value;
  const char* format;
  const char* text;
};

void expect_numbers(std::initializer_list<CellCase> cases, bool counts_from_1904 = false) {
  for (const auto& [value, format, text] : cases)
    EXPECT_EQ(number_cell(value, NumberFormat::of_code(format), counts_from_1904).text, text)
        << value << " in " << format;
}

TEST(WorkbookCell, NumbersLoseTheirNoiseAndKeepTheirDigits) {
  expect_numbers({{"0.30000000000000004", "General", "0.3"},
                  {"2.9999999999999996", "General", "3"},
                  {"1.2E+3", "0.00E+00", "1200"},
                  {"1.234", "0.0", "1.2340"},
                  {"-0", "General", "0"},
                  {"0.125", "0.0%", "0.1250"},
                  {"12345678901234567", "0", "12345678901234567"},
                  {"99999999999999999999", "0", "99999999999999999999"},
                  {"1.23456789012345E+17", "General", "123456789012345000"},
                  {"9.99999999999999E+17", "General", "999999999999999000"},
                  {"7", "000", "007"},
                  {"7", "[Blue]000_);(000)", "007"}});
}

TEST(WorkbookCell, LettersInANumberFormatMakeNoDate) {
  for (const char* code : {R"(0 "days")", R"(0\ \h)", "#,##0.00;[Red]-#,##0.00", "[$USD-409] 0.00",
                           "[>=100][Magenta]0.0", "0_s", "0 pcs", "0 days", "Standard", "@", ";;;",
                           "[DBNum1][$-804]General", "\"", "["})
    expect_numbers({{"12", code, "12"}});
}

TEST(WorkbookCell, DatesAreFoundInAnyFormat) {
  for (const char* code : {"yyyy-mm-dd;@", "[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy", "DD.MM.YY",
                           "[$-411]ggge\"年\"m\"月\"d\"日\"", "[Red]d-mmm", "mmmm", "[=0]\"\";d/m"})
    expect_numbers({{"46084", code, "2026-03-03"}, {"46084.25", code, "2026-03-03 06:00"}});
  expect_numbers({{"46084", "m/d/yy h:mm AM/PM", "2026-03-03 00:00"},
                  {"46083.99999999999", "m/d/yy", "2026-03-03"},
                  {"46084.25", "h:mm", "2026-03-03 06:00"},
                  {"46084.25", "dd.mm. hh:00", "2026-03-03 06:00"},
                  {"2958466", "m/d/yy", "2958466"}});
}

TEST(WorkbookCell, BothDateSystemsAreKnown) {
  expect_numbers({{"0", "m/d/yy", "1899-12-30"},
                  {"1", "m/d/yy", "1900-01-01"},
                  {"59", "m/d/yy", "1900-02-28"},
                  {"60", "m/d/yy", "1900-02-28"},
                  {"61", "m/d/yy", "1900-03-01"},
                  {"-53688", "m/d/yy", "1753-01-01"}});
  expect_numbers({{"44622", "m/d/yy", "2026-03-03"},
                  {"1", "m/d/yy", "1904-01-02"},
                  {"0", "m/d/yy", "1899-12-30"},
                  {"1.5", "[h]:mm", "36:00"}},
                 true);
}

TEST(WorkbookCell, TimesAndDurationsStartWithTheirHours) {
  expect_numbers({{"0.3333333333", "h:mm", "08:00"},
                  {"0", "h:mm", "00:00"},
                  {"0.25", "yyyy-mm-dd hh:mm", "06:00"},
                  {"0.0017361111", "mm:ss", "00:02:30"},
                  {"0.0000173611", "mm:ss.0", "00:00:01.5"}});
  EXPECT_EQ(number_cell("0.25", NumberFormat::of_code("h:mm")).mark, CellMark::none);
  for (const char* code : {"[h]:mm", "[HH]:MM:SS", "[mm]", "[m]:ss", "[ss]", "[Red][s].00",
                           "[h] \"hours\"", "d \"days\" hh:mm"}) {
    const WorkbookCell cell = number_cell("1.5208333333", NumberFormat::of_code(code));
    EXPECT_EQ(cell.text, "36:30") << code;
    EXPECT_EQ(cell.mark, CellMark::elapsed) << code;
  }
}

TEST(WorkbookCell, BuiltInFormatsNeedNoCode) {
  for (const int id : {14, 17, 27, 31, 34, 36, 50, 55, 58, 71, 81})
    EXPECT_EQ(number_cell("46084", NumberFormat::built_in(id)).text, "2026-03-03") << id;
  for (const int id : {18, 21, 32, 33, 35, 45, 46, 47, 56, 75, 79})
    EXPECT_EQ(number_cell("0.25", NumberFormat::built_in(id)).text, "06:00") << id;
  for (const int id : {0, 4, 9, 13, 37, 44, 48, 49, 59, 70, 164})
    EXPECT_EQ(number_cell("46084", NumberFormat::built_in(id)).text, "46084") << id;
}

TEST(WorkbookCell, IsoValuesGiveTheSameTextAsSerials) {
  for (const auto& [value, format, text] : std::initializer_list<CellCase>{
           {"2026-03-03T00:00:00", "yyyy-mm-dd", "2026-03-03"},
           {"2026-03-03T00:00:00", "yyyy-mm-dd h:mm", "2026-03-03 00:00"},
           {"2026-03-03T06:30:00.000Z", "General", "2026-03-03 06:30"},
           {"2026-03-03T06:30:00+01:00", "General", "2026-03-03 06:30+01:00"},
           {"2026-03-03", "General", "2026-03-03"},
           {"1900-01-01T00:00:00", "yyyy-mm-dd", "1900-01-01"},
           {"08:00:00.000", "General", "08:00"},
           {"T08:00:00", "h:mm", "08:00"},
           {"1899-12-30T08:00:00", "General", "08:00"},
           {"1899-12-31T08:00:00.000", "h:mm", "08:00"},
           {"1900-01-01T12:30:00.000", "[h]:mm", "36:30"},
           {"PT36H30M00S", "General", "36:30"},
           {"P1DT90S", "[h]:mm", "24:01:30"},
           {"P1M", "General", "P1M"},
           {"Tuesday", "General", "Tuesday"}})
    EXPECT_EQ(iso_cell(value, NumberFormat::of_code(format)).text, text) << value;
}

TEST(WorkbookCell, EscapesAreDecodedOnce) {
  EXPECT_EQ(decode_xlsx_escapes("a_x000D__x00e4_"), "a\rä");
  EXPECT_EQ(decode_xlsx_escapes("B_x005F_x0041_"), "B_x0041_");
  EXPECT_EQ(decode_xlsx_escapes("_xD83D__xDE00_"), "\U0001F600");
  for (const char* text : {"_xD83D_", "_xDE00__xD83D_", "_x0000_", "_x00G1_", "_x-001_", "a_x41_"})
    EXPECT_EQ(decode_xlsx_escapes(text), text);
  EXPECT_EQ(text_cell(" a\r\nb\rc\r").text, "a\nb\nc");
}

}  // namespace
}  // namespace takt
