/** Where a name says which mate it is: `_R1_001.fastq.gz`, `_1.fq`, `.R1.fq`. The last such place counts. */
const FIRST_MATE = /^(.*[._-]R?)1((?:_\d{3})?\..*)$/i;

/** The files in groups: two mates, or one file. */
export function groupMates(files) {
  const secondOf = ({ name }) =>
    FIRST_MATE.test(name) &&
    files.find((file) => file.name === name.replace(FIRST_MATE, (_, before, after) => `${before}2${after}`));
  const seconds = new Set(files.map(secondOf));
  return files.filter((file) => !seconds.has(file)).map((file) => [file, secondOf(file)].filter(Boolean));
}
