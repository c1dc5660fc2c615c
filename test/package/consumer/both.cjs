// Prints the exports that `require` and `import` share, and those that differ.
const required = require('seqlane');

import('seqlane').then((imported) => {
  const names = Object.keys(required);
  const same = names.filter((name) => required[name] === imported[name]);
  console.log(JSON.stringify({ same, different: names.filter((name) => !same.includes(name)) }));
});
