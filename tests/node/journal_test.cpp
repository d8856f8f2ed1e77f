// A journal in SQLite: its checksums, its migration, and what is left of it after damage.

#include "node/storage/journal.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <map>
#include <random>
#include <sstream>

#include "node/storage/checksum.h"
#include "node/storage/file_checksums.h"
#include "node/storage/journal_check.h"
#include "node/storage/journal_files.h"
#include "node/storage/settings_file.h"
#include "node/system/temporary_directory.h"

namespace takt {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::ThrowsMessage;
using Files = std::map<std::string, std::string>;

constexpr const char* kOwner = "coordinator";
constexpr std::int64_t kOrders = 120;

std::string bytes_of(const fs::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

void put(const fs::path& path, const std::string& bytes) {
  std::ofstream(path, std::ios::binary) << bytes;
}

std::string flipped(std::string bytes, std::size_t bit) {
  bytes.at(bit / 8) = static_cast<char>(bytes[bit / 8] ^ 1 << bit % 8);
  return bytes;
}

/// It is long enough that the indexes have several pages.
std::string id_of(std::int64_t order) {
  return fmt::format("order-{:040}", order * 7919 % 1000);
}

FactRow open_order(std::int64_t order) {
  const std::size_t size = order == kOrders ? 10'000 : 100;  // one has overflow pages
  return with_checksum(FactRow{{"order_terms", kOwner, static_cast<std::uint64_t>(order), 0},
                               id_of(order) + std::string(size, 'x')});
}

/// Accepts an order, and closes the one from 50 before it.
RowBatch step(std::int64_t order) {
  RowBatch batch;
  batch.facts = {open_order(order), with_checksum(FactRow{{"count", ""}, std::to_string(order)})};
  for (std::int64_t i = 0; i < 4; ++i) {
    EventRow event{order * 4 + i, order, order, std::nullopt, id_of(order)};
    if (i == 0) event.order_number.reset();
    if (i > 1) event.started = order - i;
    batch.events.push_back(with_checksum(event));
  }
  if (const std::int64_t past = order - 50; past > 0) {
    batch.erased = {open_order(past).key};
    batch.past_orders = {with_checksum(PastOrderRow{past, id_of(past), order, id_of(past), "end"})};
  }
  return batch;
}

/// Passes on the answer to each question that an agent can ask.
void ask_everything(Journal& journal, const std::function<void(const RowBatch&)>& take) {
  take({.facts = journal.facts()});
  for (std::int64_t order = 1; order <= kOrders; ++order) {
    RowBatch answer{.events = journal.events({.order = static_cast<OrderNumber>(order)})};
    if (const auto past = journal.past_order(id_of(order))) answer.past_orders = {*past};
    take(answer);
  }
  take({.events = journal.events({.without_order = true})});
  take({.events = journal.events({.time = {Time(Duration(30)), Time(Duration(90))}})});
  take({.events = journal.attempts({Time(), kNever}, 1000)});
  take({.past_orders = journal.past_orders({.search = "order"}, 1000)});
  take({.expire_before = journal.first_event()});
  take({.events = journal.events({})});
}

class JournalTest : public testing::Test {
 protected:
  /// Returns the files as they are while the journal is open, which is how `kill -9` leaves them.
  Files fill() {
    Journal::create(path, kOwner);
    Journal journal(path, kOwner);
    for (std::int64_t order = 1; order <= kOrders; ++order) journal.commit(step(order));
    return files();
  }

  Files files(const fs::path& subfolder = "") const {
    Files found;
    for (const fs::directory_entry& file : fs::directory_iterator(folder.path() / subfolder)) {
      if (is_regular_file(file)) found[file.path().filename()] = bytes_of(file);
    }
    return found;
  }

  void restore(const Files& kept) const {
    for (const fs::directory_entry& file : fs::directory_iterator(folder.path()))
      fs::remove_all(file);
    for (const auto& [name, bytes] : kept) put(folder.path() / name, bytes);
  }

  void change(const std::string& sql) const { Database(path, false).run(sql); }
  std::vector<FactRow> facts() const { return Journal(path, kOwner).facts(); }

  RowBatch all_rows() const {
    RowBatch all;
    Journal(path, kOwner).read_all([&](const RowBatch& batch) {
      std::ranges::copy(batch.facts, std::back_inserter(all.facts));
      std::ranges::copy(batch.events, std::back_inserter(all.events));
      std::ranges::copy(batch.past_orders, std::back_inserter(all.past_orders));
    });
    std::ranges::sort(all.facts, {}, [](const FactRow& row) { return row.key.kind + row.body; });
    return all;
  }

  /// Returns the rows that are left, without the fault.
  RowBatch salvage() const {
    Journal(path, kOwner).salvage(fault, [](std::string_view) { return true; });
    RowBatch rows = all_rows();
    EXPECT_EQ(std::erase(rows.facts, fault), 1U);
    return rows;
  }

  /// As 0.1 made it, but with an archive too.
  void write_format_1() const {
    Database database(path, true);
    // NOLINTBEGIN(bugprone-suspicious-missing-comma): some statements take two lines
    for (const char* sql :
         {"PRAGMA journal_mode = WAL", "PRAGMA application_id = 1415670644",
          "PRAGMA user_version = 1", "CREATE TABLE owner (address TEXT NOT NULL)",
          "INSERT INTO owner VALUES ('coordinator')",
          "CREATE TABLE facts (kind TEXT, peer TEXT, first INTEGER, second INTEGER, body BLOB NOT "
          "NULL, PRIMARY KEY (kind, peer, first, second)) WITHOUT ROWID",
          "INSERT INTO facts VALUES ('a', 'b', 1, -1, x'0001')",
          "CREATE TABLE events (number INTEGER PRIMARY KEY, time INTEGER NOT NULL, order_number "
          "INTEGER, started INTEGER, body BLOB NOT NULL)",
          "CREATE INDEX events_by_order ON events (order_number)",
          "INSERT INTO events VALUES (5, 6, 7, NULL, 'e')"})
      database.run(sql);
    // NOLINTEND(bugprone-suspicious-missing-comma)
  }

  TemporaryDirectory folder;
  std::string path = folder.path() / "journal.db";
  FactRow fault = with_checksum(FactRow{{std::string(kFaultRowKind), kOwner}, "why"});
  RowBatch format_1_rows{.facts = {with_checksum(FactRow{{"a", "b", 1, UINT64_MAX}, {0, 1}})},
                         .events = {with_checksum(EventRow{5, 6, 7, std::nullopt, "e"})}};
};

TEST(RowChecksums, AreThoseThatJournalsStore) {
  EXPECT_EQ(crc32_of("123456789"), 0xCBF43926U);  // the check value of CRC-32
  const auto number = [](char low) { return low + std::string(7, '\0'); };
  EXPECT_EQ(checksum_of(FactRow{{"k", "", 2, 3}, "bb"}),
            crc32_of(number(1) + "k" + number(0) + number(2) + number(3) + number(2) + "bb"));
  EXPECT_EQ(checksum_of(EventRow{4, 5, 6, std::nullopt, "b"}),
            crc32_of(number(4) + number(5) + number(1) + number(6) + number(0) + number(1) + "b"));
  EXPECT_EQ(checksum_of(PastOrderRow{4, "I", 5, "i", ""}),
            crc32_of(number(4) + number(1) + "I" + number(5) + number(1) + "i" + number(0)));
}

TEST_F(JournalTest, ItsTotalsFollowReplacementAndExpiry) {
  fill();
  EXPECT_THAT(files(),
              testing::ElementsAre(testing::Key("journal.db"), testing::Key("journal.db-commit")));
  Journal(path, kOwner)
      .commit({.events = {with_checksum(EventRow{.number = 400, .time = 100, .body = "again"})},
               .past_orders = {with_checksum(PastOrderRow{69, id_of(70), 120, "", "two in one"})},
               .expire_before = 61});
  const Totals totals = check_journal(path, kOwner);
  EXPECT_EQ(totals.facts.rows, 51U);
  EXPECT_EQ(totals.events.rows, 60U * 4);
  EXPECT_EQ(totals.past_orders.rows, 59U);
  EXPECT_EQ(totals.mark.commits, 121U);
  EXPECT_EQ(Journal(path, kOwner).first_event(), 61U * 4);
}

TEST_F(JournalTest, ACopyOfItsRowsIsTheSameJournal) {
  fill();
  const RowBatch before = all_rows();
  Journal::replace(path, kOwner, "copied", [&](RowStore& copy) {
    Journal(path, kOwner).read_all([&](const RowBatch& batch) { copy.commit(batch); });
  });
  EXPECT_TRUE(all_rows() == before);
  EXPECT_TRUE(files("journal.copied-1").contains("journal.db"));
}

TEST_F(JournalTest, AFactThatIsLostOrBackIsNoticed) {
  const Files whole = fill();
  change("DELETE FROM facts WHERE first = 100");
  EXPECT_THAT([&] { facts(); }, ThrowsMessage<JournalDamage>(HasSubstr("has 50 of 51 rows")));

  restore(whole);
  const FactRow erased = open_order(1);
  change(fmt::format("UPDATE facts SET first = 1, body = '{}', checksum = {} WHERE first = 100",
                     erased.body, erased.checksum));
  EXPECT_THAT([&] { facts(); }, ThrowsMessage<JournalDamage>(HasSubstr("not the one that was")));
}

TEST_F(JournalTest, ARestartLeavesTheArchiveToTheFullCheck) {
  fill();
  change("DELETE FROM events WHERE number = 100");
  EXPECT_EQ(facts().size(), 51U);
  EXPECT_THAT([&] { check_journal(path, kOwner); },
              ThrowsMessage<JournalDamage>(HasSubstr("'events' has 479 of 480 rows")));
}

TEST_F(JournalTest, ACommitDoesNotEraseDamage) {
  fill();
  change("UPDATE past_orders SET closed = 0 WHERE number = 70");
  EXPECT_THROW(Journal(path, kOwner).commit({.expire_before = 1}), JournalDamage);
  change("UPDATE facts SET body = 'other' WHERE first = 100");
  EXPECT_THROW(Journal(path, kOwner).commit({.erased = {open_order(100).key}}), JournalDamage);
}

TEST_F(JournalTest, ADamagedLogIsNoticedAndItsLaterCommitsAreSalvaged) {
  Files killed = fill();
  const RowBatch before = all_rows();
  // It is in the checksum of the first frame that follows a whole commit.
  std::string& log = killed.at("journal.db-wal");
  std::size_t frame = 32;
  while (log.at(frame + 7) == 0) frame += 4120;
  log = flipped(log, (frame + 4120 + 16) * 8);
  restore(killed);
  EXPECT_THROW(facts(), JournalDamage);
  EXPECT_TRUE(salvage() == before);
  EXPECT_TRUE(files("journal.damaged-1").at("journal.db-wal") == log);
  EXPECT_TRUE(files("journal.damaged-1").at("journal.db") == killed.at("journal.db"));
}

TEST_F(JournalTest, AWriteThatAPowerCutHasTornIsNoDamage) {
  Journal::create(path, kOwner);
  Files cut;
  {
    Journal journal(path, kOwner);
    journal.commit(step(1));
    const std::string mark = files().at("journal.db-commit");
    journal.commit(step(2));
    cut = files();
    cut["journal.db-commit"] = mark;  // the second commit has not returned
  }
  cut["journal.db-wal"].resize(cut["journal.db-wal"].size() - 512);
  for (const std::string& mark : {std::string(cut["journal.db-commit"]), std::string(51, '\0'),
                                  std::string(), std::string("999 999 0\n")}) {
    cut["journal.db-commit"] = mark;
    restore(cut);
    EXPECT_THAT(facts(), testing::UnorderedElementsAreArray(step(1).facts));
  }
}

TEST_F(JournalTest, AnEarlierCopyIsStale) {
  fill();
  const std::string earlier = bytes_of(path);
  Journal(path, kOwner).commit({});
  put(path, earlier);
  EXPECT_THAT([&] { facts(); }, ThrowsMessage<JournalDamage>(HasSubstr(
                                    "an old copy: it ends at commit 120, but 121 were made")));
}

TEST_F(JournalTest, EveryRowIsSalvagedFromAFileThatSqliteCannotOpen) {
  fill();
  const RowBatch before = all_rows();
  put(path, bytes_of(path).replace(0, 4096, 4096, '\0'));
  EXPECT_THROW(facts(), JournalDamage);
  EXPECT_TRUE(salvage() == before);
}

TEST_F(JournalTest, TheLogOfAnEmptyFileIsKept) {
  Files killed = fill();
  killed["journal.db"].clear();
  restore(killed);
  EXPECT_THROW(facts(), JournalDamage);
  EXPECT_THAT(salvage().facts, testing::Contains(open_order(kOrders)));
}

TEST_F(JournalTest, TheRightJournalCanBePutBackAfterAKill) {
  fill();
  const RowBatch before = all_rows();
  const std::string right = bytes_of(path);
  remove_journal_files(path);
  Files killed;
  {
    Journal journal(path, kOwner);
    journal.salvage(fault, nullptr);
    journal.commit(step(1));
    killed = files();
  }
  killed["journal.db"] = right;
  restore(killed);
  EXPECT_TRUE(all_rows() == before);
}

TEST_F(JournalTest, ACrashWhileItIsReplacedLeavesTheOldOrTheNew) {
  Journal::replace(path, kOwner, "", [&](RowStore& next) { next.commit({.facts = {fault}}); });
  const std::string next = bytes_of(path);
  restore({});
  Files crashed = fill();
  crashed["journal.next"] = next;
  restore(crashed);
  EXPECT_EQ(facts().size(), 51U);
  for (const char* moved :
       {"journal.db", "journal.db-wal", "journal.db-shm", "journal.db-commit"}) {
    crashed.erase(moved);
    restore(crashed);
    EXPECT_THAT(facts(), testing::ElementsAre(fault));
  }
}

TEST_F(JournalTest, Format1IsCheckedAsItIsAndThenMigrated) {
  write_format_1();
  const Files before = files();
  EXPECT_TRUE(all_rows() == format_1_rows);
  EXPECT_TRUE(files() == before);
  EXPECT_EQ(facts(), format_1_rows.facts);
  EXPECT_EQ(Database(path, false).run("PRAGMA user_version"), "2");
  EXPECT_TRUE(all_rows() == format_1_rows);
  change("UPDATE facts SET body = x'0003'");
  EXPECT_THROW(facts(), JournalDamage);
}

TEST_F(JournalTest, AMigrationThatIsCutShortAnywhereIsDoneAgain) {
  write_format_1();
  Files migrated;
  {
    Database database(path, false);
    database.transact([&] { migrate_tables(database, kOwner); });
    migrated = files();
  }
  for (std::string& log = migrated.at("journal.db-wal"); log.size() > 5000;) {
    restore(migrated);
    EXPECT_EQ(facts(), format_1_rows.facts);
    EXPECT_TRUE(all_rows() == format_1_rows);
    log.resize(log.size() - 5000);
  }
}

TEST_F(JournalTest, Format1IsSalvagedToo) {
  write_format_1();
  EXPECT_TRUE(salvage() == format_1_rows);
}

/// Chooses by turns any bit, a bit of a byte that is not 0, and a bit near the start of a page.
std::size_t choose_bit(const std::string& bytes, int trial, std::mt19937& random) {
  std::size_t byte = random() % bytes.size();
  while (trial % 3 == 1 && bytes[byte] == 0) byte = random() % bytes.size();
  if (trial % 3 == 2) byte = byte / 4096 * 4096 + random() % (byte < 4096 ? 120 : 24);
  return std::min(byte, bytes.size() - 1) * 8 + random() % 8;
}

// TAKT_FLIPS sets another number of trials.
TEST_F(JournalTest, NoFlippedBitChangesAnAnswer) {
  const Files killed = fill();
  const Files stopped = files();
  const std::size_t rows = all_rows().size();
  std::vector<RowBatch> right;
  Journal journal(path, kOwner);
  ask_everything(journal, [&](const RowBatch& answer) { right.push_back(answer); });

  const char* wanted = std::getenv("TAKT_FLIPS");  // NOLINT(concurrency-mt-unsafe): one thread
  const int trials = wanted != nullptr ? std::stoi(wanted) : 120;
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must be repeatable
  int noticed = 0;
  std::size_t salvages = 0;
  std::size_t salvaged = 0;
  for (int trial = 0; trial < trials; ++trial) {
    journal.close();
    Files damaged = trial % 4 == 0 ? killed : stopped;
    std::string& bytes = damaged.at(trial % 8 == 0 ? "journal.db-wal" : "journal.db");
    const std::size_t bit = choose_bit(bytes, trial, random);
    SCOPED_TRACE(fmt::format("trial {}, bit {}", trial, bit));
    bytes = flipped(bytes, bit);
    restore(damaged);
    try {
      auto expected = right.begin();
      ask_everything(journal, [&](const RowBatch& answer) { EXPECT_TRUE(answer == *expected++); });
    } catch (const JournalDamage&) {
      journal.close();
      if (noticed++ % 10 != 0) continue;
      ++salvages;
      salvaged += salvage().size();
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), HasSubstr("use a newer Takt"));
    }
  }
  EXPECT_GT(noticed, trials / 4);
  EXPECT_GT(salvaged, salvages * rows * 98 / 100);
  RecordProperty("noticed", noticed);
}

TEST_F(JournalTest, EachFlippedBitOfTheSettingsIsNoticed) {
  const NodeDirectory node(folder.path());
  const fs::path file = folder.path() / NodeDirectory::kSettings;
  const std::string frame = "the frame that a release wrote";
  put(file, frame);
  EXPECT_EQ(read_settings_file(node), frame);
  write_settings_file(node, frame);
  EXPECT_EQ(read_settings_file(node), frame);
  const std::string whole = bytes_of(file);
  for (std::size_t bit = 0; bit < whole.size() * 8; ++bit) {
    put(file, flipped(whole, bit));
    EXPECT_THROW(read_settings_file(node), InputError) << bit;
  }
}

TEST_F(JournalTest, ATextFileMayBeEditedButNotChangeByItself) {
  const StateDirectory state(folder.path());
  const NodeDirectory node = state.node_directory(kOwner);
  const fs::path file = folder.path() / StateDirectory::kClusterConfig;
  const std::string text = R"({"endpoint": "tcp://127.0.0.1:20000"})";
  put(file, text);
  fs::create_directory(node.path());
  record_file_checksums(state, node);
  const auto written = last_write_time(file);
  for (std::size_t bit = 0; bit < text.size() * 8; ++bit) {
    put(file, flipped(text, bit));
    last_write_time(file, written);
    record_file_checksums(state, node);
    EXPECT_THROW(verify_file_checksums(state, node), InputError) << bit;
  }
  last_write_time(file, written + std::chrono::seconds(1));
  EXPECT_NO_THROW(verify_file_checksums(state, node));

  put(file, text);
  last_write_time(file, written);
  const std::string record = bytes_of(node.path() / "checksums");
  for (std::size_t bit = 0; bit < record.size() * 8; ++bit) {
    put(node.path() / "checksums", flipped(record, bit));
    EXPECT_NO_THROW(verify_file_checksums(state, node)) << bit;
  }
}

}  // namespace
}  // namespace takt
