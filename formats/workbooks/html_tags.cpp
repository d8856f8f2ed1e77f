#include "formats/workbooks/html_tags.h"

#include <algorithm>
#include <array>
#include <cctype>

#include "formats/workbooks/workbook_cell.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr std::string_view kHtmlSpaces = " \t\n\r\f";
constexpr std::size_t kMaxHtmlAttributes = 100;

/// The names of consecutive characters, from the code point before them.
constexpr auto kHtmlEntities = std::to_array<std::pair<int, std::string_view>>(
    {{'"', " quot "},
     {'&', " amp apos "},
     {'<', " lt equals gt "},
     {0xA0,
      " nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
      "plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest "
      "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute "
      "Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml "
      "Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc "
      "euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash "
      "ugrave uacute ucirc uuml yacute thorn yuml "},
     {0x152, " OElig oelig "},
     {0x160, " Scaron scaron "},
     {0x2013, " ndash mdash "},
     {0x2018, " lsquo rsquo sbquo - ldquo rdquo bdquo "},
     {0x2026, " hellip "},
     {0x20AC, " euro "},
     {0x2122, " trade "}});

/// The character that a reference such as "amp" or "#x26" stands for, or 0.
int referenced_character(std::string_view name) {
  if (name.starts_with('#')) {
    const bool is_hex = name.starts_with("#x") || name.starts_with("#X");
    const std::int64_t code =
        is_hex ? parse_hex(name.substr(2)) : parse_integer(name.substr(1)).value_or(0);
    const bool is_valid = code > 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    return is_valid ? static_cast<int>(code) : 0;
  }
  const std::string word = ' ' + std::string(name) + ' ';
  for (const auto& [first, names] : kHtmlEntities) {
    if (const std::size_t at = names.find(word); at != std::string_view::npos)
      return first + static_cast<int>(std::ranges::count(names.substr(0, at), ' '));
  }
  return 0;
}

/// Removes and returns what comes before `end`, which may be past the end.
std::string_view take_until(std::string_view& html, std::size_t end) {
  const std::string_view taken = html.substr(0, end);
  html.remove_prefix(taken.size());
  return taken;
}

std::string_view take_attribute_value(std::string_view& html) {
  take_until(html, html.find_first_not_of(kHtmlSpaces));
  if (!html.starts_with('=')) return {};
  take_until(html, html.find_first_not_of(kHtmlSpaces, 1));
  if (!html.starts_with('"') && !html.starts_with('\''))
    return take_until(html, html.find_first_of(" \t\n\r\f>"));
  const std::string_view value = take_until(html, html.find(html.front(), 1)).substr(1);
  take_until(html, 1);
  return value;
}

/// A "<" that starts no tag is text, as in "a < b".
std::size_t next_tag_start(std::string_view html) {
  std::size_t at = html.find('<');
  for (; at < html.size() - 1; at = html.find('<', at + 1)) {
    const auto next = static_cast<unsigned char>(html[at + 1]);
    if (std::isalpha(next) != 0 || next == '/' || next == '!' || next == '?') return at;
  }
  return html.size();
}

}  // namespace

std::optional<std::string_view> HtmlTag::find(std::string_view attribute) const {
  for (const auto& [key, value] : attributes) {
    if (key.size() == attribute.size() && lower_case(key) == attribute) return value;
  }
  return std::nullopt;
}

HtmlTag HtmlTag::take(std::string_view& html) {
  HtmlTag tag{take_until(html, next_tag_start(html))};
  if (html.empty()) return tag;
  if (html[1] == '!' || html[1] == '?') {
    const std::string_view end = html.starts_with("<!--") ? "-->" : ">";
    take_until(html, std::min(html.find(end), html.size()) + end.size());
    return tag;
  }
  tag.name = lower_case(take_until(html, html.find_first_of(" \t\n\r\f/>", 2)).substr(1));
  while (true) {
    take_until(html, html.find_first_not_of(" \t\n\r\f/"));
    if (html.empty() || html.starts_with('>')) break;
    const std::string_view key = take_until(html, html.find_first_of(" \t\n\r\f/>=", 1));
    const std::string_view value = take_attribute_value(html);
    if (tag.attributes.size() < kMaxHtmlAttributes) tag.attributes.emplace_back(key, value);
  }
  take_until(html, 1);
  while ((tag.name == "script" || tag.name == "style") && !html.empty() &&
         lower_case(html.substr(0, tag.name.size() + 2)) != "</" + tag.name)
    take_until(html, html.find("</", 1));
  return tag;
}

void append_html_text(std::string& text, std::string_view html) {
  for (std::size_t at = 0; at < html.size(); ++at) {
    const std::string_view rest = html.substr(at + 1, 10);
    const std::string_view name =
        html[at] == '&' ? rest.substr(0, rest.find_first_of("; &\n")) : std::string_view();
    const bool is_closed = rest.substr(name.size()).starts_with(';');
    // Pages often leave the semicolon out of "&nbsp;".
    int character = !name.empty() && (is_closed || name == "nbsp") ? referenced_character(name) : 0;
    if (character != 0) at += name.size() + (is_closed ? 1 : 0);
    if (character == 0 && html.substr(at).starts_with("\u00A0")) {
      character = 0xA0;
      ++at;
    }
    if (character != 0) {
      append_character(text, character == 0xA0 ? ' ' : character);
    } else if (kHtmlSpaces.find(html[at]) == std::string_view::npos) {
      text += html[at];
    } else if (!text.ends_with(' ')) {
      text += ' ';
    }
  }
}

}  // namespace takt
