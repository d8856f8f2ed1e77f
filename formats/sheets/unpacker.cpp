#include "formats/sheets/unpacker.h"

#include <fmt/core.h>
#include <zip.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <new>
#include <utility>
#include <vector>

#include "formats/text_file.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr std::size_t kPieceBytes = 1U << 16U;

/// How likely a member of an archive is to be the table: 0 for one that cannot be.
int rank_of_member(std::string_view name) {
  const std::string file = lower_case(name.substr(name.find_last_of("/\\") + 1));
  if (file.starts_with('.')) return 0;
  for (const std::string_view ending : {".csv", ".tsv", ".xes", ".xlsx", ".gz"}) {
    if (file.ends_with(ending)) return 2;
  }
  return file.ends_with(".txt") ? 1 : 0;
}

/// The index of the table in `archive`, or nothing if the archive is a workbook or has no table.
std::optional<zip_int64_t> find_packed_table(zip_t* archive, const std::string& path) {
  for (const char* part : {"_rels/.rels", "xl/workbook.xml", "mimetype"}) {
    if (zip_name_locate(archive, part, ZIP_FL_NOCASE) >= 0) return std::nullopt;
  }
  std::vector<std::pair<zip_int64_t, std::string_view>> best;
  int best_rank = 1;
  for (zip_int64_t index = 0; index < zip_get_num_entries(archive, 0); ++index) {
    const char* name = zip_get_name(archive, index, 0);
    const int rank = name == nullptr ? 0 : rank_of_member(name);
    if (rank < best_rank) continue;
    if (std::exchange(best_rank, rank) < rank) best.clear();
    best.emplace_back(index, name);
  }
  if (best.size() > 1)
    throw InputError({path},
                     fmt::format("the archive holds {} tables, such as {} and {}; unpack "
                                 "it, and name one of them",
                                 best.size(), quote(best[0].second), quote(best[1].second)));
  return best.empty() ? std::nullopt : std::optional(best.front().first);
}

}  // namespace

class Unpacker::Impl {
 public:
  Impl(std::string_view bytes, std::string path, std::size_t limit)
      : rest_(bytes), path_(std::move(path)), limit_(limit) {
    if (bytes.starts_with("PK\x03\x04")) open_member();
    input_ = read_stored();
    if (!input_.starts_with("\x1F\x8B")) return;
    constexpr int kExpectGzipHeader = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kExpectGzipHeader) != Z_OK) throw std::bad_alloc();
    gzip_.reset(&stream_);
  }

  bool is_packed() const { return member_ || gzip_; }

  std::string_view next() {
    if (gzip_) return inflate_piece();
    return input_.empty() ? read_stored() : std::exchange(input_, {});
  }

 private:
  InputError damaged() const {
    return InputError({path_},
                      "the compressed file is damaged or cut short; copy or export it again");
  }

  void count(std::size_t& total, std::size_t length) const {
    total += length;
    if (total <= limit_) return;
    throw InputError({path_},
                     fmt::format("the file unpacks to over {} MiB; split it", limit_ >> 20U));
  }

  /// An archive that cannot be opened is left to the reader of workbooks, which reports it.
  void open_member() {
    zip_source_t* source = zip_source_buffer_create(rest_.data(), rest_.size(), 0, nullptr);
    if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (!archive_) return zip_source_free(source);
    const std::optional<zip_int64_t> index = find_packed_table(archive_.get(), path_);
    if (!index) return;
    member_.reset(zip_fopen_index(archive_.get(), *index, 0));
    if (!member_)
      throw InputError({path_}, fmt::format("the archive cannot be read ({}); unpack it first",
                                            zip_strerror(archive_.get())));
  }

  /// The next piece of the file, or of its member.
  std::string_view read_stored() {
    if (!member_) {
      const std::string_view piece = rest_.substr(0, kPieceBytes);
      rest_.remove_prefix(piece.size());
      return piece;
    }
    const zip_int64_t length = zip_fread(member_.get(), stored_.data(), stored_.size());
    if (length < 0) throw damaged();
    count(stored_bytes_, length);
    return {stored_.data(), static_cast<std::size_t>(length)};
  }

  /// A gzip file may consist of several members, and may be padded with zeros (RFC 1952).
  std::string_view inflate_piece() {
    stream_.next_out = inflated_.data();
    stream_.avail_out = kPieceBytes;
    while (stream_.avail_out > 0) {
      if (input_.empty()) input_ = read_stored();
      if (is_between_members_) {
        if (input_.empty()) break;
        input_.remove_prefix(std::min(input_.find_first_not_of('\0'), input_.size()));
        if (input_.empty()) continue;
        inflateReset(&stream_);
      }
      stream_.next_in = reinterpret_cast<const Bytef*>(input_.data());
      stream_.avail_in = static_cast<uInt>(input_.size());
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status != Z_OK && status != Z_STREAM_END) throw damaged();
      is_between_members_ = status == Z_STREAM_END;
      input_.remove_prefix(input_.size() - stream_.avail_in);
    }
    const std::size_t length = kPieceBytes - stream_.avail_out;
    count(inflated_bytes_, length);
    return {reinterpret_cast<const char*>(inflated_.data()), length};
  }

  std::string_view rest_;
  std::string path_;
  std::size_t limit_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_{nullptr, zip_discard};
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> member_{nullptr, zip_fclose};
  z_stream stream_{};
  std::unique_ptr<z_stream, int (*)(z_stream*)> gzip_{nullptr, inflateEnd};
  /// What `read_stored` has given, and has not been used yet.
  std::string_view input_;
  std::array<char, kPieceBytes> stored_{};
  std::array<Bytef, kPieceBytes> inflated_{};
  std::size_t stored_bytes_ = 0;
  std::size_t inflated_bytes_ = 0;
  bool is_between_members_ = false;
};

Unpacker::Unpacker(std::string_view bytes, std::string path, std::size_t limit)
    : impl_(std::make_unique<Impl>(bytes, std::move(path), limit)) {}

Unpacker::~Unpacker() = default;

bool Unpacker::is_packed() const {
  return impl_->is_packed();
}

std::string_view Unpacker::next() {
  return impl_->next();
}

std::optional<std::string> unpack(std::string_view bytes, const std::string& path) {
  // The first pass only measures, so that a file over the limit is refused in little memory.
  Unpacker measured(bytes, path, kMaxFileBytes);
  if (!measured.is_packed()) return std::nullopt;
  std::size_t size = 0;
  for (auto piece = measured.next(); !piece.empty(); piece = measured.next()) size += piece.size();
  std::string content;
  content.reserve(size);
  Unpacker file(bytes, path, kMaxFileBytes);
  for (auto piece = file.next(); !piece.empty(); piece = file.next()) content += piece;
  return content;
}

}  // namespace takt
