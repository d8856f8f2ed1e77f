#include "node/storage/page_scan.h"

#include <algorithm>
#include <array>
#include <bit>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <utility>

#include "node/storage/journal_tables.h"
#include "node/system/service.h"

// The layout is that of https://www.sqlite.org/fileformat2.html.
namespace takt {
namespace {

constexpr std::size_t kLogHeaderSize = 32;
constexpr std::size_t kFrameHeaderSize = 24;
constexpr std::size_t kLeafHeaderSize = 8;
constexpr std::size_t kPointerSize = 4;
constexpr std::size_t kScannedRowsPerBatch = 5000;
/// Each of the three tables has this many.
constexpr int kColumnsPerRow = 6;

/// Reads numbers from bytes that may be anything. Beyond their end, it reads zeros.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes, std::size_t at = 0) : bytes_(bytes), at_(at) {}

  std::uint64_t big_endian(std::size_t size) {
    std::uint64_t value = 0;
    for (; size > 0; --size, ++at_)
      value = value << 8U | (at_ < bytes_.size() ? static_cast<unsigned char>(bytes_[at_]) : 0U);
    return value;
  }

  std::uint64_t varint() {
    std::uint64_t value = 0;
    for (int i = 0; i < 8; ++i) {
      const std::uint64_t byte = big_endian(1);
      value = value << 7U | (byte & 0x7FU);
      if (byte < 0x80) return value;
    }
    return value << 8U | big_endian(1);
  }

  std::string_view take(std::size_t size) {
    return bytes_.substr(std::min(std::exchange(at_, at_ + size), bytes_.size()), size);
  }

  std::size_t position() const { return at_; }

 private:
  std::string_view bytes_;
  std::size_t at_;
};

/// The pages of a file, with those of its log in their place. They are numbered from 1.
class LatestPages {
 public:
  explicit LatestPages(const std::string& path)
      : file_(path, std::ios::binary), log_(path + "-wal", std::ios::binary) {
    std::error_code missing;
    const std::uintmax_t size = std::filesystem::file_size(path, missing);
    in_file_ = missing ? 0 : (size + kJournalPageSize - 1) / kJournalPageSize;
    index_log();
  }

  std::vector<std::uint64_t> numbers() const {
    std::vector<std::uint64_t> numbers;
    for (std::uint64_t number = 1; number <= in_file_; ++number) numbers.push_back(number);
    for (auto entry = in_log_.upper_bound(in_file_); entry != in_log_.end(); ++entry)
      numbers.push_back(entry->first);
    return numbers;
  }

  std::uint64_t most_bytes() const { return (in_file_ + in_log_.size()) * kJournalPageSize; }

  /// It is short or empty if the page cannot be read.
  std::string page(std::uint64_t number) {
    if (const auto found = in_log_.find(number); found != in_log_.end())
      return read_at(log_, found->second, kJournalPageSize);
    return number == 0 ? "" : read_at(file_, (number - 1) * kJournalPageSize, kJournalPageSize);
  }

 private:
  static std::string read_at(std::ifstream& file, std::uint64_t offset, std::size_t size) {
    std::string bytes(size, '\0');
    file.clear();
    file.seekg(static_cast<std::streamoff>(offset));
    file.read(bytes.data(), std::ssize(bytes));
    bytes.resize(static_cast<std::size_t>(file.gcount()));
    return bytes;
  }

  void index_log() {
    const std::uint64_t salt = ByteReader(read_at(log_, 0, kLogHeaderSize), 16).big_endian(8);
    std::map<std::uint64_t, std::uint64_t> uncommitted;
    for (std::uint64_t at = kLogHeaderSize;; at += kFrameHeaderSize + kJournalPageSize) {
      const std::string frame = read_at(log_, at, kFrameHeaderSize + kJournalPageSize);
      if (frame.size() < kFrameHeaderSize + kJournalPageSize) return;
      ByteReader header(frame);
      const std::uint64_t number = header.big_endian(kPointerSize);
      const bool ends_commit = header.big_endian(kPointerSize) != 0;
      // A frame from before the log was last restarted has a salt that differs in many bits.
      if (std::popcount(header.big_endian(8) ^ salt) > 1) continue;
      uncommitted[number] = at + kFrameHeaderSize;
      if (!ends_commit) continue;
      for (const auto& [page, offset] : std::exchange(uncommitted, {})) in_log_[page] = offset;
    }
  }

  std::ifstream file_;
  std::ifstream log_;
  std::uint64_t in_file_ = 0;
  std::map<std::uint64_t, std::uint64_t> in_log_;  ///< The offset of each page.
};

/// A row of a table, with the accessors of `Database::Row`.
class ScannedRecord {
 public:
  /// Returns nothing unless the cell at this offset has the form of a row of a journal.
  static std::optional<ScannedRecord> at(std::string_view page, std::size_t offset,
                                         LatestPages& pages) {
    ByteReader cell(page, offset);
    const std::uint64_t size = cell.varint();
    ScannedRecord record;
    record.row_id_ = static_cast<std::int64_t>(cell.varint());
    if (size > pages.most_bytes()) return std::nullopt;
    record.payload_ = cell.take(bytes_on_leaf(size));
    if (!record.read_header(size)) return std::nullopt;
    std::uint64_t next = cell.big_endian(kPointerSize);
    while (record.payload_.size() < size) {
      const std::string more = pages.page(next);
      if (more.size() <= kPointerSize) return std::nullopt;
      next = ByteReader(more).big_endian(kPointerSize);
      record.payload_.append(more, kPointerSize, size - record.payload_.size());
    }
    return record;
  }

  bool is_null(int column) const { return columns_.at(column).type == 0; }

  std::string_view bytes(int column) const {
    const Column& found = columns_.at(column);
    return std::string_view(payload_).substr(found.offset, size_of(found.type));
  }

  std::int64_t integer(int column) const {
    // A first column that is the row's id is stored as null. The types 8 and 9 are 0 and 1.
    if (column == 0 && is_null(0)) return row_id_;
    const std::string_view stored = bytes(column);
    if (stored.empty() || stored.size() > 8) return columns_.at(column).type == 9 ? 1 : 0;
    const std::size_t unused = 64 - 8 * stored.size();
    const std::uint64_t bits = ByteReader(stored).big_endian(stored.size());
    return static_cast<std::int64_t>(bits << unused) >> unused;
  }

 private:
  struct Column {
    std::uint64_t type = 0;
    std::size_t offset = 0;
  };

  /// The rest of a payload is on overflow pages.
  static std::size_t bytes_on_leaf(std::uint64_t size) {
    constexpr std::size_t kMost = kJournalPageSize - 35;
    constexpr std::size_t kLeast = (kJournalPageSize - 12) * 32 / 255 - 23;
    if (size <= kMost) return size;
    const std::size_t filling = kLeast + (size - kLeast) % (kJournalPageSize - kPointerSize);
    return filling <= kMost ? filling : kLeast;
  }

  static std::size_t size_of(std::uint64_t type) {
    constexpr auto kFixed = std::to_array<std::size_t>({0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0});
    return type < kFixed.size() ? kFixed.at(type) : (type - kFixed.size()) / 2;
  }

  bool read_header(std::uint64_t size) {
    ByteReader header(payload_);
    const std::uint64_t header_size = header.varint();
    std::uint64_t offset = header_size;
    for (Column& column : columns_) {
      column = {header.varint(), offset};
      if (offset > size || size_of(column.type) > size) return false;
      offset += size_of(column.type);
    }
    return header.position() == header_size && offset == size;
  }

  std::int64_t row_id_ = 0;
  std::string payload_;
  std::array<Column, kColumnsPerRow> columns_{};
};

template <typename Row>
bool add_if_intact(const ScannedRecord& record, RowBatch& batch) {
  Row row = RowTable<Row>::read(record);
  if (!is_intact(row)) return false;
  (batch.*RowTable<Row>::kRows).push_back(std::move(row));
  return true;
}

/// Every page is tried as a leaf of a table, because its type may be what is damaged.
void scan_page(std::string_view page, LatestPages& pages, RowBatch& batch) {
  const std::uint64_t cells = ByteReader(page, 3).big_endian(2);
  ByteReader offsets(page, kLeafHeaderSize);
  for (std::uint64_t i = 0; i < cells && offsets.position() < page.size(); ++i) {
    const auto record = ScannedRecord::at(page, offsets.big_endian(2), pages);
    if (record && !add_if_intact<EventRow>(*record, batch) &&
        !add_if_intact<PastOrderRow>(*record, batch))
      add_if_intact<FactRow>(*record, batch);
  }
}

}  // namespace

void scan_pages(const std::string& path, const RowStore::BatchReader& reader) {
  LatestPages pages(path);
  RowBatch batch;
  for (const std::uint64_t number : pages.numbers()) {
    scan_page(pages.page(number), pages, batch);
    if (batch.size() < kScannedRowsPerBatch) continue;
    reader(std::exchange(batch, {}));
    report_long_task();
  }
  if (batch.size() > 0) reader(batch);
}

}  // namespace takt
