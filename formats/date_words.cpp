#include "formats/date_words.h"

#include <array>
#include <bit>
#include <cstddef>
#include <span>
#include <unordered_map>
#include <utility>

#include "shop/text.h"

namespace takt {
namespace {

/// How each month's name starts. The longest start that fits decides. The languages are English,
/// German, French, Spanish, Italian, Portuguese, Dutch, the Scandinavian ones, Finnish, Polish,
/// Czech, Hungarian, Romanian, Turkish, Indonesian, Russian and Ukrainian. Croatian is there as far
/// as its names would be taken for other months in Polish or Czech.
constexpr auto kMonthStarts = std::to_array<std::string_view>({
    "jan jän ene gen tammi sty led ian oca янв січ",
    "feb fév fev helmi lut úno şub фев лют",
    "mar mär mae mrz maa mrt bře már мар бер",
    "apr avr abr huhti kwi dub ápr nis апр кві",
    "may mai mag mei maj touko kvě máj мая май тра",
    "jun juin giu kesä cze červ čvn jún iun haz июн чер lipa lipn",
    "jul juil lug heinä lip červene červenc čvc júl iul tem июл лип srpa srpnj",
    "aug aoû aou ago elo sie srp ağu agu авг сер",
    "sep set syys wrz zář sze eyl сен вер",
    "oct okt ott out loka paź říj eki окт жов",
    "nov marras lis noi kas ноя лис",
    "dec dez déc dic des joulu gru pro ara дек гру",
});

constexpr auto kWeekdayWords = std::to_array<std::string_view>({
    "mon monday mo montag lun lundi lunes lunedì lu seg segunda ma maandag mån måndag man mandag "
    "pon poniedziałek po pondělí пн понедельник 月 月曜日 星期一 周一 월 월요일",
    "tue tues tuesday tu di dienstag mardi martes martedì ma ter terça dinsdag tis tisdag tir "
    "tirsdag wt wtorek út úterý вт вторник 火 火曜日 星期二 周二 화 화요일",
    "wed wednesday we mi mittwoch mer mercredi mié miércoles mercoledì qua quarta wo woensdag ons "
    "onsdag śr środa středa ср среда 水 水曜日 星期三 周三 수 수요일",
    "thu thur thurs thursday do donnerstag jeu jeudi jue jueves gio giovedì qui quinta donderdag "
    "tor tors torsdag czw czwartek čt čtvrtek чт четверг 木 木曜日 星期四 周四 목 목요일",
    "fri friday fr freitag ven vendredi vie viernes venerdì sex sexta vr vrijdag fre fredag pt "
    "piątek pá pátek пт пятница 金 金曜日 星期五 周五 금 금요일",
    "sat saturday sa samstag sonnabend sam samedi sáb sábado sab sabato za zaterdag lör lördag lør "
    "lørdag sob sobota so сб суббота 土 土曜日 星期六 周六 토 토요일",
    "sun sunday su so sonntag dim dimanche di dom domingo domenica do zo zondag sön söndag søn "
    "søndag niedz niedziela ne neděle вс воскресенье 日 日曜日 星期日 周日 일 일요일",
});

constexpr std::string_view kFillerWords =
    " st nd rd th t of at the on de del um den am le er à a las la às alle ore om o feira kl klo r "
    "godz г года р в ";
constexpr std::string_view kWeekWords =
    " w wk week cw kw woche s sem semaine semana settimana v vecka uge uke ";

/// Each offset in minutes, with its abbreviations.
constexpr auto kZoneWords = std::to_array<std::pair<int, std::string_view>>({
    {0, " z utc ut gmt wet "},
    {60, " cet mez west bst "},
    {120, " cest mesz eet sast "},
    {180, " eest msk "},
    {420, " ict wib "},
    {480, " hkt sgt awst "},
    {540, " jst kst "},
    {570, " acst "},
    {600, " aest "},
    {630, " acdt "},
    {660, " aedt "},
    {720, " nzst "},
    {780, " nzdt "},
    {-180, " brt "},
    {-240, " edt "},
    {-300, " est "},
    {-360, " mdt "},
    {-420, " mst pdt "},
    {-480, " pst akdt "},
    {-540, " akst "},
    {-600, " hst "},
});
/// Summer times are here too, so that all the times of one zone are treated alike.
constexpr std::string_view kSharedZoneWords = " cst cdt ist idt ast adt ";

bool is_listed_word(std::string_view word, std::string_view list) {
  if (word.empty()) return false;
  for (std::size_t at = list.find(word); at != std::string_view::npos;
       at = list.find(word, at + 1)) {
    if (at > 0 && list[at - 1] == ' ' && list.substr(at + word.size()).starts_with(' '))
      return true;
  }
  return false;
}

/// Maps each word to a bit for each of the `rows` that has it.
std::unordered_map<std::string_view, unsigned> rows_by_word(
    std::span<const std::string_view> rows) {
  std::unordered_map<std::string_view, unsigned> bits;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const std::string_view word : split(rows[row], ' ')) bits[word] |= 1U << row;
  }
  return bits;
}

}  // namespace

int month_named(std::string_view word) {
  constexpr std::size_t kLongestStart = 8;
  static const auto months = rows_by_word(kMonthStarts);
  for (word = word.substr(0, kLongestStart); !word.empty(); word.remove_suffix(1)) {
    if (const auto found = months.find(word); found != months.end())
      return std::countr_zero(found->second) + 1;
  }
  return 0;
}

unsigned weekdays_named(std::string_view word) {
  static const auto days = rows_by_word(kWeekdayWords);
  const auto found = days.find(word);
  return found == days.end() ? 0 : found->second;
}

bool is_filler_word(std::string_view word) {
  return is_listed_word(word, kFillerWords);
}

bool is_week_word(std::string_view word) {
  return is_listed_word(word, kWeekWords);
}

std::optional<Duration> offset_named(std::string_view word) {
  for (const auto& [minutes, words] : kZoneWords) {
    if (is_listed_word(word, words)) return kMinute * minutes;
  }
  return std::nullopt;
}

bool is_shared_zone_word(std::string_view word) {
  return is_listed_word(word, kSharedZoneWords);
}

}  // namespace takt
