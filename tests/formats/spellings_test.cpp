#include <gtest/gtest.h>

#include <initializer_list>
#include <string>

#include "formats/columns/cell_content.h"
#include "formats/columns/written_number.h"
#include "formats/date_numbers.h"
#include "formats/date_spellings.h"
#include "formats/names.h"
#include "formats/time_spellings.h"

namespace takt {
namespace {

using Spellings = std::initializer_list<const char*>;

std::string shown_date(const std::optional<Date>& date) {
  return date ? format_date(*date) : "none";
}

void expect_dates(const char* meaning, Spellings spellings) {
  for (const char* text : spellings)
    EXPECT_EQ(shown_date(parse_date(text).in(DateOrder::unknown)), meaning) << text;
}

void expect_numbers(const char* meaning, Spellings spellings) {
  for (const char* text : spellings) {
    const auto number = WrittenNumber::of(text);
    EXPECT_EQ(number && is_number_cell(text) ? number->plain(number->decimal) : "none", meaning)
        << text;
  }
}

TEST(DateSpellings, OfADay) {
  expect_dates("2026-03-02", {"02-MAR-26",
                              "02MAR2026",
                              "2 Mar '26",
                              "2026-Mar-02",
                              "Monday, the 2nd of March, 2026",
                              "Montag, 2. MÄRZ 2026",
                              "lunes, 2 de marzo de 2026",
                              "segunda-feira, 2 de março de 2026",
                              "2 marca 2026 r.",
                              "2 марта 2026 г.",
                              "2. března 2026",
                              "2026. március 2.",
                              "2. maaliskuuta 2026",
                              "2. 3. 2026",
                              "Mo. 02/03/2026",
                              "2026年3月2日(月)",
                              "26年3月2日",
                              "2026년 3월 2일 월요일",
                              "２０２６／０３／０２",
                              "٢٠٢٦/٠٣/٠٢",
                              "2026–03–02",
                              "\u200E02.\u200E03.\u200E2026",
                              "2026-03-02Z",
                              "2026-03-02+01:00",
                              "2026-W10-1"});
  expect_dates("2026-03-03",
               {"mardi 3 mars 2026", "mar. 03/03/2026", "mar 3 mar 2026", "Mar 3 2026"});
  expect_dates("2026-07-02", {"2. července 2026", "2 lipca 2026", "2 juil. 2026"});
  expect_dates("2026-06-02", {"2. června 2026", "2. lipnja 2026.", "2 juin 2026"});
  expect_dates("2026-11-02", {"2. marraskuuta 2026", "2 listopada 2026"});
}

TEST(DateSpellings, OfATime) {
  expect_dates("2026-03-30 20:15", {"30-03-2026 20.15",
                                    "30.03.2026 20.15.00",
                                    "30/03/2026 20h15",
                                    "30/03/2026 à 20 h 15",
                                    "30.03.2026, 20:15 Uhr",
                                    "30.3.2026 klo 20.15",
                                    "30.03.2026 2015",
                                    "3/30/26 8:15PM",
                                    "30/03/2026 8:15 p. m.",
                                    "3/30/2026 20:15 PM",
                                    "3/30/2026 8:15\u202FPM",
                                    "30-MAR-26 08.15.00.000000 PM",
                                    "2026-03-30-20.15.00.000000",
                                    "30MAR2026:20:15:00",
                                    "Mar 30 2026  8:15:00:000PM",
                                    "Mon Mar 30 20:15:00 2026",
                                    "20:15 30.03.2026",
                                    "20260330T201500",
                                    "20260330 20:15",
                                    "2026年3月30日 20時15分",
                                    "2026/3/30 下午 8:15:00",
                                    "2026. 3. 30. 오후 8:15"});
  expect_dates("2026-03-30 08:00", {"3/30/2026 8 AM", "30.03.2026 8 Uhr", "30/03/2026 8h"});
  expect_dates("2026-03-31 00:00", {"2026-03-30 24:00", "3/31/2026 12:00 AM"});
}

TEST(DateSpellings, OfAZone) {
  expect_dates("2026-03-02 08:15+01:00",
               {"2026-03-02 08:15 CET", "2026-03-02 08:15 (UTC+1)", "20260302T081500+0100",
                "02/Mar/2026:08:15:00 +0100", "Mon Mar 02 08:15:00 CET 2026",
                "2026-03-02T08:15+01:00[Europe/Berlin]", "/Date(1772435700000+0100)/",
                "Mon Mar 02 2026 08:15:00 GMT+0100 (Central European Standard Time)"});
  expect_dates("2026-03-02 07:15+00:00", {"/Date(1772435700000)/", "2026-03-02 07:15:00 UTC"});
  EXPECT_TRUE(parse_written_date("2026-03-02 08:15 IST").has_unclear_zone);
}

TEST(DateSpellings, ThatAreNoDates) {
  expect_dates("none", {"20260302", "2026-03-02 8", "2026-03-02 8.5", "2026-03-02 8:60",
                        "2026-03-02 14:00 AM", "2026-03-02 08:15 XYZ", "2026-03-02 08:15 09:15",
                        "2026-03-02 5 min", "2026-03-02 08:15+25", "Mar-26", "08:15:00",
                        "1.200.000", "2026-W54-1", "/Date()/", "WO-26-03-02"});
}

TEST(DateSpellings, OfAWeek) {
  for (const char* text : {"2026-W10", "2026W10", "KW 10/2026", "CW10.26", "week 10, 2026"})
    EXPECT_EQ(shown_date(parse_week(text)), "2026-03-02") << text;
  EXPECT_EQ(shown_date(parse_week("2026-W01")), "2025-12-29");
  EXPECT_EQ(shown_date(parse_week("2026-W53")), "2026-12-28");
  EXPECT_EQ(shown_date(parse_week("2025-W53")), "none");
}

TEST(DateSpellings, AsNumbers) {
  for (const char* text : {"46083.34375", "202603020815", "20260302081500", "20260302081500000",
                           "20260302081500.0000000"})
    EXPECT_EQ(shown_date(date_of_number(text)), "2026-03-02 08:15") << text;
  for (const char* text : {"1772435700", "1772435700.0", "1772435700000", "1772435700000000000"})
    EXPECT_EQ(shown_date(date_of_number(text)), "2026-03-02 07:15+00:00") << text;
  for (const char* text : {"20260230", "1.77244e+12", "2.02603e+13", "4500001234", "-1"})
    EXPECT_EQ(shown_date(date_of_number(text)), "none") << text;
}

TEST(TimeSpellings, OnTheirOwn) {
  for (const char* text : {"20:15", "20h15", "8:15 pm", "8.15 PM", "20.15.00", "20.15 Uhr",
                           "2015 hrs", "PT20H15M00S", "午後8時15分"})
    EXPECT_EQ(parse_written_time(text).value_or(WrittenTime()).since_midnight, kMinute * 1215)
        << text;
  for (const char* text : {"20.15", "2015", "20", "25:00", "15 min", "20:15 x"})
    EXPECT_FALSE(parse_written_time(text)) << text;
}

TEST(NumberSpellings, OfEveryCountry) {
  expect_numbers("1234567.25", {"12,34,567.25", "1'234'567.25", "1’234’567.25", "1.234.567,25",
                                "1\u202F234\u202F567,25", "１２３４５６７．２５", "$1,234,567.25",
                                "1234567,25 €", "CHF 1'234'567.25", "Rs. 12,34,567.25"});
  expect_numbers("12", {"12,000", "12 pcs", "12 Unit(s)", "12 boxes", "12 Stk.", "12個", "+12",
                        "12,- €", "12 m²", "'12"});
  expect_numbers("-12", {"12-", "12,000-", "(12)", "−12", "-$12.00", "$-12"});
  expect_numbers("1.2e+03", {"1.2E+03", "1,2E+03"});
  expect_numbers("none", {"1,23,4", "1.2.3", "12 dozen", "12k", "about 12", "A12", "12-15", "1/2",
                          "2026-03-02", "8:15", "-", "€"});
}

TEST(CellContent, TellsDatesTimesAndNumbersApart) {
  for (const char* text : {"02.03.2026", "00.00.0000", "2026-W10", "2-Mar", "03.13.2026"})
    EXPECT_TRUE(is_date_cell(text) && !is_time_cell(text) && !is_number_cell(text)) << text;
  for (const char* text : {"08:15", "8 AM", "8h15", "00:00:00", "00.00.00"})
    EXPECT_TRUE(is_time_cell(text) && !is_date_cell(text) && !is_number_cell(text)) << text;
  for (const char* text : {"Saw", "", "8h", "W1", "S1", "10-20"})
    EXPECT_FALSE(is_time_cell(text) || is_date_cell(text) || is_number_cell(text)) << text;
  EXPECT_TRUE(is_time_cell("1899-12-30 08:15"));
  EXPECT_TRUE(is_date_number_cell("46083,25") && !is_date_number_cell("510"));
  EXPECT_TRUE(is_time_number_cell("081500") && !is_time_number_cell("20260302"));
}

TEST(Names, FoldWhatLooksTheSame) {
  for (const char* text :
       {"SÄGE 1", " Säge\u00A0 1\t", "Sa\u0308ge 1", "Ｓäｇｅ\u3000１", "\uFEFFSä\u00ADge 1\u200B"})
    EXPECT_EQ(fold_name(text), "säge 1") << text;
  EXPECT_EQ(fold_name("A–1"), "a-1");
  EXPECT_NE(fold_name("Sage 1"), fold_name("Säge 1"));
  EXPECT_EQ(fold_name("a\xFF"), "a\uFFFD");
  EXPECT_EQ(trim_blanks("\u00A0\u200Bé b\u3000"), "é b");
}

}  // namespace
}  // namespace takt
