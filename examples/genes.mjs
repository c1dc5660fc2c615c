// Prints each gene of a GFF3 or GTF file as FASTA, on the gene's own strand.
//   node examples/genes.mjs annotation.gff3 genome.fa
import { FastaWriter, FeatureParser, IndexedFasta, reverseComplement } from 'seqlane';

const [annotation, genomePath] = process.argv.slice(2);
if (!genomePath) {
  console.error('usage: node genes.mjs ANNOTATION GENOME.fa');
  process.exit(2);
}

const genome = new IndexedFasta(genomePath);
// Descriptor 1 is standard output.
const output = new FastaWriter(1);
// With views, nothing is made of the features that are not genes.
for (const feature of new FeatureParser(annotation).views()) {
  if (feature.type !== 'gene') continue;
  const { seqid, start, end, strand } = feature;
  // Both count from 1 and include the end; fetch counts from 0 and excludes it.
  const bases = genome.fetch(seqid, start - 1, end);
  const region = `${seqid}:${start}-${end}`;
  output.write({
    id: encodeURI(feature.attribute('ID')?.[0] ?? feature.attribute('gene_id')?.[0] ?? region),
    description: `${region}(${strand ?? '.'})`,
    sequence: strand === '-' ? reverseComplement(bases) : bases,
  });
}
output.close();
genome.close();
