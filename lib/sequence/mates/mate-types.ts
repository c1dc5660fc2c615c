// What a mate is, given the format that the user has stated.
import type { FastqBatch, SequenceBatch } from '../batch.js';
import type { FastqRecord, SequenceRecord } from '../record.js';
import type { FastqView, SequenceView } from '../view.js';

interface Kinds {
  fastq: { view: FastqView; record: FastqRecord; batch: FastqBatch };
  other: { view: SequenceView; record: SequenceRecord; batch: SequenceBatch };
}

export type Mate<Format> = Format extends 'fastq' ? Kinds['fastq'] : Kinds['other'];
