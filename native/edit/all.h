// Every edit and measure, written once over `Vector` and `Pair`. Each layer includes this inside its own
// namespace, so none of these files has a guard or an include of its own.

// clang-format off
#include "edit/checks.h"
#include "edit/copies.h"
#include "edit/sums.h"
#include "edit/search.h"
#include "edit/kmers.h"

extern const EditKernels kEditKernels;
const EditKernels kEditKernels = {
    countCopyable,
    countScored,
    countUntagged,
    isField,
    copyRows,
    reverse,
    sumErrors,
    countLetters,
    findText,
    findMotif,
    listKmers,
};
// clang-format on
