// Every algorithm, written once over `Block`. Each layer includes this inside its own namespace, so none of
// these files has a guard or an include of its own. They are listed in order of dependence.

// clang-format off
#include "scan/digits.h"
#include "scan/alphabets.h"
#include "scan/lines.h"
#include "scan/header.h"
#include "scan/tag.h"
#include "scan/fastq.h"
#include "scan/wrapped.h"
#include "scan/fastxpp.h"
#include "scan/fasta.h"
#include "scan/columns.h"
#include "scan/tally.h"
#include "scan/delimited.h"

extern const Kernels kKernels;
const Kernels kKernels = {
    parseDigits,
    scanLines,
    scanFastq,
    scanFasta,
    splitHeaders,
    gather,
    countBases,
    countBytes,
    scanDelimited,
    parseIntegers,
};
// clang-format on
