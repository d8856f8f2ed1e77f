// These tests need a server, so test_postgres.py runs them, and names it in TAKT_TEST_DATABASE.

#include <gmock/gmock.h>

#include <cstdlib>
#include <random>
#include <set>

#include "node/storage/journal.h"
#include "node/storage/postgres/journal_rows.h"
#include "node/system/temporary_directory.h"

namespace takt::postgres {
namespace {

RowBatch all_rows(RowStore& store) {
  RowBatch all;
  store.read_all([&](const RowBatch& batch) {
    all.events.insert(all.events.end(), batch.events.begin(), batch.events.end());
    all.past_orders.insert(all.past_orders.end(), batch.past_orders.begin(),
                           batch.past_orders.end());
  });
  all.facts = store.facts();
  return all;
}

/// Batches whose keys often meet those of earlier ones, and whose bytes are no valid text.
class RandomBatches {
 public:
  std::int64_t below(std::int64_t end) { return static_cast<std::int64_t>(random_() % end); }
  std::string bytes(int kinds) {
    return std::string("'\\\xff\0", 4) + std::to_string(below(kinds));
  }

  RowBatch next() {
    RowBatch batch;
    for (std::uint64_t first = 0; first < 4; ++first) {
      const RowKey key{below(2) == 0 ? "a_b" : "ab", below(2) == 0 ? "" : "stage/é", first,
                       below(2) == 0 ? 0U : 1ULL << 40U};
      if (below(3) == 0)
        batch.erased.push_back(key);
      else if (below(2) == 0)
        batch.facts.push_back(with_checksum(FactRow{key, bytes(1000)}));
    }
    if (below(8) == 0) {
      batch.expire_before = events_ - below(40);
      return batch;
    }
    for (std::int64_t count = below(3); count > 0; --count) {
      ++events_;
      batch.events.push_back(with_checksum(
          EventRow{events_, events_ - below(5), maybe(below(4)), maybe(events_ - 1000), bytes(9)}));
    }
    if (below(2) == 0) {
      batch.past_orders.push_back(
          with_checksum(PastOrderRow{below(20), bytes(20), events_, bytes(5), bytes(1000)}));
    }
    return batch;
  }

 private:
  std::optional<std::int64_t> maybe(std::int64_t value) {
    return below(2) == 0 ? std::optional(value) : std::nullopt;
  }

  std::mt19937 random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat
  std::int64_t events_ = 0;
};

class PostgresTables : public testing::Test {
 public:
  void SetUp() override {
    if (connection == nullptr) GTEST_SKIP() << "TAKT_TEST_DATABASE is not set";
  }

  /// Each test is a shop of its own.
  JournalRows open(const std::string& suffix = "") const {
    const std::string shop = testing::UnitTest::GetInstance()->current_test_info()->name() + suffix;
    return {NodeDirectory(""), {.connection = connection, .shop = shop}, "coordinator"};
  }

  JournalRows create(const std::string& suffix = "") const {
    JournalRows tables = open(suffix);
    tables.create(std::random_device()(), [] {});
    return tables;
  }

  Connection session() const {
    return Connection({connection, [] { return ""; }, "test", kSecond * 60, nullptr});
  }

  static RowBatch rows_of_each_kind() {
    return {.facts = {with_checksum(FactRow{{"kind"}, "fact"})},
            .events = {with_checksum(EventRow{.number = 1, .body = "event"})},
            .past_orders = {with_checksum(PastOrderRow{1, "A", 0, "a", "order"})}};
  }

  const char* connection = std::getenv("TAKT_TEST_DATABASE");  // NOLINT(concurrency-mt-unsafe)
};

TEST_F(PostgresTables, GiveTheSameAnswersAsSqlite) {
  const TemporaryDirectory directory;
  const std::string path = directory.path() / "journal.db";
  Journal::create(path, "coordinator");
  Journal expected(path, "coordinator");
  JournalRows tables = create();
  JournalRows other_shop = create("-other");
  other_shop.commit(rows_of_each_kind());
  RandomBatches random;
  for (int step = 0; step < 150; ++step) {
    const RowBatch batch = random.next();
    expected.commit(batch);
    tables.commit(batch);
    ASSERT_EQ(all_rows(tables), all_rows(expected)) << step;
    ASSERT_EQ(tables.first_event(), expected.first_event());

    const Interval window{Time(Duration(random.below(100))), Time(Duration(random.below(200)))};
    ArchiveReader::EventFilter filter{.since = static_cast<std::uint64_t>(random.below(100)),
                                      .time = window,
                                      .limit = 5,
                                      .without_order = step % 3 == 1};
    if (step % 3 == 0) filter.order = random.below(4);
    ASSERT_EQ(tables.events(filter), expected.events(filter));
    ASSERT_EQ(tables.attempts(window, 5), expected.attempts(window, 5));
    const std::string id = random.bytes(20);
    ASSERT_EQ(tables.past_order(id), expected.past_order(id));
    ListOrders list;
    list.from = random.below(10);
    list.open_since = window.from;
    list.search = step % 2 == 0 ? "" : "'\\";
    ASSERT_EQ(tables.past_orders(list, 4), expected.past_orders(list, 4));
  }
  EXPECT_EQ(all_rows(other_shop), rows_of_each_kind());
}

TEST_F(PostgresTables, AWriteThatDoesNotMeetTheLeaseChangesNothing) {
  JournalRows tables = create();
  const LeaseRecord held{2, 5, "a", kSecond};
  ASSERT_TRUE(tables.write({}, held, rows_of_each_kind()));
  const RowBatch changes{.erased = {{"kind"}},
                         .facts = {with_checksum(FactRow{{"other"}, "fact"})},
                         .events = {with_checksum(EventRow{.number = 2, .body = "event"})},
                         .past_orders = {with_checksum(PastOrderRow{2, "A", 0, "a", "order"})},
                         .expire_before = 100};
  for (const LeaseCondition& condition :
       {LeaseCondition{1, "a", 5, 5}, {2, "b", 5, 5}, {2, "a", 6, 7}, {2, "a", 3, 4}}) {
    ASSERT_FALSE(condition.is_met_by(held));
    EXPECT_FALSE(tables.write(condition, {9, 9, "c"}, changes));
  }
  EXPECT_EQ(tables.find().value().lease, held);
  EXPECT_EQ(all_rows(tables), rows_of_each_kind());
  EXPECT_TRUE(tables.write({2, "a", 4, 6}, held, changes));
}

TEST_F(PostgresTables, ASearchReadsFewRowsOfATableThatWasJustFilled) {
  constexpr std::int64_t kRows = 3000;
  constexpr std::int64_t kSearches = 20;
  Connection observer = session();
  const auto rows_read = [&] {
    // A session reports its counts when it ends.
    while (observer.integer(
               "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'takt'") > 0) {
    }
    return observer
        .integer("SELECT sum(idx_tup_fetch + seq_tup_read)::bigint FROM pg_stat_user_tables")
        .value();
  };
  const std::int64_t before = rows_read();
  {
    JournalRows tables = create();
    RowBatch batch;
    for (std::int64_t number = 1; number <= kRows; ++number) {
      batch.events.push_back(with_checksum(EventRow{number, 0, number}));
      batch.past_orders.push_back(with_checksum(PastOrderRow{number, std::to_string(number)}));
    }
    tables.commit(batch);
    for (std::int64_t number = 1; number <= kSearches; ++number) {
      EXPECT_EQ(tables.events({.order = number}).size(), 1);
      EXPECT_TRUE(tables.past_order(std::to_string(number)));
    }
  }
  EXPECT_THAT(rows_read() - before, testing::AllOf(testing::Ge(2 * kSearches), testing::Lt(kRows)));
}

TEST_F(PostgresTables, ADeposedHolderCannotSalvage) {
  JournalRows tables = create();
  JournalRows successor = open();
  successor.find();
  ASSERT_TRUE(successor.write({}, {1, 0, "b"}, rows_of_each_kind()));
  EXPECT_THROW(tables.salvage(with_checksum(FactRow{{"fault"}}), [](auto) { return false; }),
               DiskError);
  EXPECT_EQ(all_rows(successor), rows_of_each_kind());
}

TEST_F(PostgresTables, AJournalWhoseFillingFailsIsNotCreated) {
  JournalRows tables = open();
  const auto fail_halfway = [&] {
    tables.commit(rows_of_each_kind());
    throw DiskError("halfway");
  };
  EXPECT_THROW(tables.create(1, fail_halfway), DiskError);
  EXPECT_FALSE(tables.find());
}

TEST_F(PostgresTables, ATransactionWithAFailedStatementIsNotReportedAsCommitted) {
  Connection first = session();
  Connection second = session();
  first.run("SELECT pg_advisory_lock(7)");
  const auto ignore_an_error = [&] {
    second.run("SET lock_timeout = 1");
    EXPECT_THROW(second.run("SELECT pg_advisory_lock(7)"), LockTimeout);
  };
  EXPECT_THROW(second.transact(ignore_an_error), DiskError);
}

}  // namespace
}  // namespace takt::postgres
