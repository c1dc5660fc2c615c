#include "lanes.h"

#include <string_view>
#include <utility>

#include "simd/dispatch.h"

namespace seqlane::codec::inflate {
namespace {

void settle(Round& round, size_t lane, size_t count, size_t position) {
  if (lane >= round.running) return;
  round.lanes[lane].count = count;
  round.lanes[lane].end = position;
}

// Ends the lane that would write `target` next, and voids those after it. They all step on, to no effect, as
// that is cheaper than a loop for each number of lanes.
void stop(Round& round, size_t position, const Token* target) {
  const size_t index = static_cast<size_t>(target - round.tokens);
  const size_t lane = index / kLaneStride;
  for (size_t later = lane + 1; later < round.running; later++)
    settle(round, later, 0, round.lanes[later].start);
  settle(round, lane, index % kLaneStride, position);
  round.running = std::min(round.running, lane);
}

SEQLANE_NOINLINE Token rareStep(Round& round, size_t position, const Token* target) {
  const Token token = round.tables->decodeOne(loadBits(round.bytes, position));
  if (isStop(token)) stop(round, position, target);
  return token;
}

SEQLANE_NOINLINE size_t keptInside(Round& round, size_t position, const Token* target) {
  if (position <= round.lastStart) return position;
  stop(round, position, target);
  return round.lanes[0].start;
}

namespace portable {
SEQLANE_INLINE uint32_t keepBits(uint32_t bits, Token entry) { return bits & ~(~0u << (entry & 31)); }
#include "lane_steps.h"
}  // namespace portable

#ifdef SEQLANE_X64
SEQLANE_BEGIN_TARGET("bmi,bmi2")
namespace bmi2 {
SEQLANE_INLINE uint32_t keepBits(uint32_t bits, Token entry) { return _bzhi_u32(bits, entry); }
#include "lane_steps.h"
}  // namespace bmi2
SEQLANE_END_TARGET
#endif

}  // namespace

const LaneRunner& portableLaneRunner() { return portable::kRunner; }

const LaneRunner& fastestLaneRunner() {
#ifdef SEQLANE_X64
  // The avx2 layer needs BMI2 as well.
  static const bool hasBmi2 = [] {
    const std::vector<Layer> layers = supportedLayers();
    return std::any_of(layers.begin(), layers.end(),
                       [](Layer layer) { return std::string_view(layer.name) == "avx2"; });
  }();
  if (hasBmi2) return bmi2::kRunner;
#endif
  return portable::kRunner;
}

}  // namespace seqlane::codec::inflate
