// Ordinary members are inflated in the first stage, as only inflating finds their end. BGZF blocks state
// both their sizes, so they are only given their place in the output, and are inflated in the second.
#include "bgzf_block.h"
#include "codec.h"
#include "gzip_header.h"

namespace seqlane::codec {
namespace {

constexpr size_t kJobCapacity = 512 * 1024;

class BlockInflater final : public Finisher {
 public:
  BlockInflater() {}  // Not defaulted, which would clear the large state.

  void finish(Job& job) override {
    for (const Job::Piece& piece : job.pieces) {
      const uint8_t* block = job.input.data() + piece.inputStart;
      if (!bgzf::inflate(state_, block, piece.inputSize, job.output.get() + piece.outputStart,
                         bgzf::statedContentSize(block, piece.inputSize))) {
        job.size = piece.outputStart;
        return job.end(Status::kCorrupt, piece.streamOffset);
      }
    }
  }

 private:
  inflate_state state_;
};

class GzipDecoder final : public Codec {
 public:
  GzipDecoder() {}  // Not defaulted, which would clear the large state.

  size_t jobCapacity() const override { return kJobCapacity; }
  std::unique_ptr<Finisher> makeFinisher() const override { return std::make_unique<BlockInflater>(); }

  bool advance(Input& input, Job& job) override {
    // The room must take a block, or all that ISA-L holds back: what it can't hand over on a fault is lost.
    while (job.room() >= sizeof state_.tmp_out_buffer && job.input.size() < kJobCapacity / 2) {
      const Step step = (this->*step_)(input, job);
      if (step == Step::kGoOn) continue;
      if (step == Step::kStarved && !input.last) return true;
      job.end(statusAfter(step), memberOffset_);
      break;
    }
    return false;
  }

 private:
  enum class Step { kGoOn, kStarved, kCorrupt, kGarbage };

  Status statusAfter(Step step) const {
    if (step == Step::kCorrupt) return Status::kCorrupt;
    if (step == Step::kGarbage) return Status::kTrailingGarbage;
    if (step_ != &GzipDecoder::skipPadding) return Status::kTruncated;
    return needsEndBlock_ ? Status::kEndedWithoutEndBlock : Status::kEnded;
  }

  Step skipPadding(Input& input, Job&) {
    while (input.size > 0 && *input.next == 0) input.skip(1);
    if (input.size == 0) return Step::kStarved;
    memberOffset_ = input.offset;
    gathered_.clear();
    step_ = &GzipDecoder::classify;
    return Step::kGoOn;
  }

  // No member is shorter than a BGZF header, so the bytes gathered here never belong to the next one.
  Step classify(Input& input, Job&) {
    const bool whole = input.gather(gathered_, bgzf::kHeaderSize);
    if (!whole && !input.last) return Step::kStarved;
    if (gathered_[0] != 0x1f || (gathered_.size() > 1 && gathered_[1] != 0x8b)) return Step::kGarbage;
    if (whole && bgzf::isHeader(gathered_.data())) {
      step_ = &GzipDecoder::takeBlock;
      return Step::kGoOn;
    }
    header_ = GzipHeader();
    isal_inflate_init(&state_);
    state_.crc_flag = ISAL_GZIP_NO_HDR_VER;
    needsEndBlock_ = false;
    replay_ = {gathered_.data(), gathered_.size(), 0, false};
    step_ = &GzipDecoder::readMember;
    return Step::kGoOn;
  }

  Step takeBlock(Input& input, Job& job) {
    const size_t size = bgzf::statedBlockSize(gathered_.data());
    if (size < sizeof bgzf::kEndBlock) return Step::kCorrupt;
    if (!input.gather(gathered_, size)) return Step::kStarved;
    const size_t contentSize = bgzf::statedContentSize(gathered_.data(), size);
    if (contentSize > bgzf::kMaxBlockSize) return Step::kCorrupt;
    job.pieces.push_back({job.input.size(), size, job.size, memberOffset_});
    job.input.insert(job.input.end(), gathered_.begin(), gathered_.end());
    job.size += contentSize;
    needsEndBlock_ = contentSize > 0;
    step_ = &GzipDecoder::skipPadding;
    return Step::kGoOn;
  }

  Step readMember(Input& input, Job& job) {
    if (replay_.size == 0) return inflate(input, job);
    const Step step = inflate(replay_, job);
    return step == Step::kStarved ? Step::kGoOn : step;
  }

  Step inflate(Input& input, Job& job) {
    const GzipHeader::Progress progress = header_.read(input);
    if (progress == GzipHeader::Progress::kInvalid) return Step::kCorrupt;
    if (progress == GzipHeader::Progress::kIncomplete) return Step::kStarved;
    state_.next_in = const_cast<uint8_t*>(input.next);
    state_.avail_in = static_cast<uint32_t>(input.size);
    state_.next_out = job.output.get() + job.size;
    state_.avail_out = static_cast<uint32_t>(job.room());
    const int result = isal_inflate(&state_);
    // After a fault ISA-L's counts are wrong, and only its pointers hold.
    size_t count = static_cast<size_t>(state_.next_out - job.output.get()) - job.size;
    // Even they count a match with a bad distance, of unknown length, which was never written.
    if (result == ISAL_INVALID_LOOKBACK || result == ISAL_INVALID_SYMBOL)
      count -= std::min<size_t>(count, ISAL_DEF_MAX_MATCH);
    job.size += count;
    if (result != ISAL_DECOMP_OK) return Step::kCorrupt;
    input.skip(input.size - state_.avail_in);
    if (state_.block_state == ISAL_BLOCK_FINISH) {
      step_ = &GzipDecoder::skipPadding;
      return Step::kGoOn;
    }
    return input.size == 0 && job.room() > 0 ? Step::kStarved : Step::kGoOn;
  }

  Step (GzipDecoder::*step_)(Input&, Job&) = &GzipDecoder::skipPadding;
  std::vector<uint8_t> gathered_;  // The start of a member, or a block so far.
  Input replay_{};                 // What an ordinary member has yet to read of `gathered_`.
  GzipHeader header_;
  uint64_t memberOffset_ = 0;
  bool needsEndBlock_ = false;
  inflate_state state_;
};

}  // namespace

std::unique_ptr<Codec> makeGzipDecoder() { return std::make_unique<GzipDecoder>(); }

}  // namespace seqlane::codec
