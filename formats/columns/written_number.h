#pragma once

#include <optional>
#include <string>
#include <string_view>

// Splits a number, as a spreadsheet shows it in any country, into its parts.
namespace takt {

struct WrittenNumber {
  bool is_negative = false;
  /// The digits before and after the decimal mark.
  std::string whole;
  std::string fraction;
  /// Such as "e+03", or empty.
  std::string exponent;
  /// The text before or after the number, in lower case, such as "€", "pcs" or "h".
  std::string unit;
  /// The decimal mark that this number implies, or 0 if it implies none.
  char decimal = 0;
  bool has_groups = false;
  /// True for a number such as "1,200", where `decimal` could also separate thousands.
  bool is_ambiguous = false;

  /// Returns nothing if `cell` is not one number with at most one unit.
  static std::optional<WrittenNumber> of(std::string_view cell);

  bool has_currency() const;
  /// Whether its unit counts things, as "pcs" does.
  bool has_pieces() const;
  /// Whether its unit measures a quantity, as "kg" and "boxes" do.
  bool has_measure() const;

  /// The number without its unit, with a decimal point and no thousands separators. `decimal_mark`
  /// decides an ambiguous number.
  std::string plain(char decimal_mark) const;
};

}  // namespace takt
