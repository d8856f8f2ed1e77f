#include "formats/columns/written_number.h"

#include <algorithm>
#include <vector>

#include "formats/names.h"
#include "formats/scanner.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr std::string_view kCurrencyUnits =
    " $ € £ ¥ ₹ ₩ ₽ ₺ ₪ ฿ ₫ ₴ ₱ 円 元 원 us$ r$ c$ a$ s$ hk$ nt$ nz$ mx$ eur euro euros usd gbp "
    "chf "
    "fr sfr jpy cny rmb inr rs krw cad aud nzd mxn brl zar sek nok dkk kr pln zł czk kč huf ft ron "
    "lei try tl rub руб ";
// Words such as "dozen" and "k" multiply the number, so they are not here.
constexpr std::string_view kPieceUnits =
    " pc pcs pc(s) pce pces piece pieces ea each unit units unit(s) no nos x × st stk stck stück "
    "pièce pièces u "
    "un ud uds und unidades pz pza pzas pezzi pç pçs stuks szt ks kpl db adet шт 個 个 件 本 枚 台 "
    "개 ";
constexpr std::string_view kMeasureUnits =
    " kg kgs g mg t to lb lbs oz m mm cm km ft in yd m2 m3 l ltr ml hl gal кг м л "
    "box boxes bx roll rolls set sets pair pairs pr pallet pallets pal pack packs bag bags sheet "
    "sheets case cases carton cartons ctn ";

bool is_unit_in(const std::string& unit, std::string_view list) {
  return !unit.empty() && list.find(' ' + unit + ' ') != std::string_view::npos;
}

/// Gives every mark that only separates groups as a space.
std::string with_plain_marks(std::string_view cell) {
  std::string text = fold_digits(cell);
  for (const auto& [mark, plain] :
       {std::pair<std::string_view, const char*>{"'", " "}, {"’", " "}, {"٬", " "}, {"٫", "."}}) {
    for (std::size_t at = text.find(mark); at != std::string::npos; at = text.find(mark, at))
      text.replace(at, mark.size(), plain);
  }
  return text;
}

/// Groups have three digits. In India, all but the last have two.
bool are_digit_groups(const std::vector<std::string_view>& groups) {
  const std::size_t size = groups[1].size();
  return std::ranges::all_of(groups, is_digits) && groups.back().size() == 3 &&
         (size == 2 || size == 3) && groups.front().size() <= size &&
         std::all_of(groups.begin() + 1, groups.end() - 1,
                     [&](std::string_view group) { return group.size() == size; });
}

bool read_digits_and_marks(std::string_view text, WrittenNumber& number) {
  const std::size_t last = text.find_last_of("., ");
  if (last != std::string_view::npos && text[last] != ' ' && text.find(text[last]) == last) {
    number.decimal = text[last];
    number.fraction = text.substr(last + 1);
    text = text.substr(0, last);
    number.is_ambiguous = number.fraction.size() == 3 && !text.empty() && text.size() <= 3 &&
                          text.front() > '0' && number.exponent.empty();
  }
  const std::size_t mark = text.find_first_of("., ");
  if (mark == std::string_view::npos) {
    number.whole = text;
    return true;
  }
  const std::vector<std::string_view> groups = split(text, text[mark]);
  if (!are_digit_groups(groups)) return false;
  for (const std::string_view group : groups) number.whole += group;
  number.has_groups = true;
  if (number.decimal == 0 && text[mark] != ' ') number.decimal = text[mark] == '.' ? ',' : '.';
  return true;
}

std::string_view take_exponent(Scanner& text) {
  Scanner ahead = text;
  if (!ahead.take({"e+", "e-", "e"}) || ahead.take_digits().empty()) return {};
  const std::string_view exponent = text.rest.substr(0, text.rest.size() - ahead.rest.size());
  text = ahead;
  return exponent;
}

/// Takes a sign and a currency, in either order.
bool take_number_prefix(Scanner& text, WrittenNumber& number) {
  text.take_any_of(" +");
  number.is_negative = text.take({"-"}) || number.is_negative;
  number.unit = text.take_while([](signed char c) { return c < 0 || c == '$' || c >= 'a'; });
  if (number.unit.empty()) return true;
  if (number.unit.back() >= 'a') text.take({"."});
  text.take_any_of(" ");
  number.is_negative = text.take({"-"}) || number.is_negative;
  return number.has_currency();
}

}  // namespace

std::optional<WrittenNumber> WrittenNumber::of(std::string_view cell) {
  constexpr std::size_t kLongestNumber = 100;
  if (cell.empty() || cell.size() > kLongestNumber || cell.find(':') != std::string_view::npos)
    return std::nullopt;
  // This saves the work for a date such as 2026-03-02.
  if (cell.size() == 10 && cell[4] == '-' && cell[7] == '-') return std::nullopt;
  const std::string folded = with_plain_marks(cell);
  Scanner text{folded};
  WrittenNumber number;
  // Accountants put a negative number in brackets.
  number.is_negative = folded.ends_with(')') && text.take({"("});
  if (number.is_negative) text.rest.remove_suffix(1);
  if (!take_number_prefix(text, number)) return std::nullopt;
  std::string_view digits = Scanner(text).take_any_of("0123456789., ");
  digits = digits.substr(0, digits.find_last_of("0123456789") + 1);
  text.rest.remove_prefix(digits.size());
  number.exponent = take_exponent(text);
  if (digits.empty() || !read_digits_and_marks(digits, number)) return std::nullopt;
  // "12,-" is a round amount, but SAP writes a negative number as "12-".
  if (!text.take({",--", ".--", ",-", ".-"}) && text.take({"-"})) number.is_negative = true;
  std::string_view unit = trim(text.rest);
  if (unit.size() > 1 && unit.ends_with('.')) unit.remove_suffix(1);
  if (unit.empty()) return number;
  if (!number.unit.empty()) return std::nullopt;
  number.unit = unit;
  if (std::ranges::any_of(unit, is_digit) && !number.has_measure()) return std::nullopt;
  return number;
}

bool WrittenNumber::has_currency() const {
  return is_unit_in(unit, kCurrencyUnits);
}

bool WrittenNumber::has_pieces() const {
  return is_unit_in(unit, kPieceUnits);
}

bool WrittenNumber::has_measure() const {
  return is_unit_in(unit, kMeasureUnits);
}

std::string WrittenNumber::plain(char decimal_mark) const {
  const std::string signed_whole = (is_negative ? "-" : "") + whole;
  if (is_ambiguous && decimal_mark != decimal) return signed_whole + fraction;
  const bool is_whole = !whole.empty() && fraction.find_first_not_of('0') == std::string::npos;
  return signed_whole + (is_whole ? "" : "." + fraction) + exponent;
}

}  // namespace takt
