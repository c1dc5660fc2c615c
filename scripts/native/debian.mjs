// Fetches from the machine's own Debian or Ubuntu mirrors with a private apt state: no root is needed,
// nothing is installed, and the system's sources list needs no deb-src lines.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, succeeds } from '../support/project.mjs';

const debianName = (arch) => (arch === 'x64' ? 'amd64' : arch);

/** Whether this machine has apt. */
export const hasApt = () => existsSync('/etc/os-release') && succeeds('apt-get', ['--version']);

/** The distribution's own repositories among the system's, each as "address suite component". */
function repositories() {
  const codename = /^VERSION_CODENAME="?(\w+)/m.exec(readFileSync('/etc/os-release', 'utf8'))?.[1];
  const format = ['--format', '$(REPO_URI) $(RELEASE) $(COMPONENT)'];
  const all = run('apt-get', ['indextargets', '--no-release-info', ...format, 'Identifier: Packages']);
  const own = new RegExp(` ${codename}(-updates|-security)? (main|universe)$`);
  return [...new Set(all.split('\n').filter((line) => own.test(line)))];
}

/** Debian 12's codecs are too old for macOS on arm64, and slower. Its mirrors also have Debian 13's sources. */
const forSources = (line) => line.replace(' bookworm', ' trixie');

/** Opens the mirrors, for the build machine's architecture and for `arch`. All files go into `folder`. */
export function openMirrors(folder, arch) {
  const architectures = [...new Set([process.arch, arch].map(debianName))].join(',');
  const lines = repositories().flatMap((line) => [
    `deb [arch=${architectures}] ${line}`,
    // Updates only add patches, which we don't apply, and their mirrors may lack the upstream archive.
    ...(/-(updates|security) /.test(line) ? [] : [`deb-src ${forSources(line)}`]),
  ]);
  for (const name of ['lists/partial', 'archives/partial', 'parts']) {
    mkdirSync(join(folder, name), { recursive: true });
  }
  writeFileSync(join(folder, 'sources.list'), `${lines.join('\n')}\n`);
  writeFileSync(join(folder, 'status'), '');
  const settings = [
    `Dir::Etc::SourceList=${join(folder, 'sources.list')}`,
    `Dir::Etc::SourceParts=${join(folder, 'parts')}`,
    `Dir::State=${folder}`,
    `Dir::State::status=${join(folder, 'status')}`,
    `Dir::Cache=${folder}`,
    `APT::Architectures=${architectures}`,
    'Acquire::Languages=none',
    'Acquire::Retries=1',
    'Acquire::http::Timeout=20',
  ].flatMap((setting) => ['-o', setting]);
  const apt = (...args) => run('apt-get', [...settings, ...args], { cwd: folder });
  const downloaded = (name, pattern) => {
    const file = readdirSync(folder).find((entry) => entry.startsWith(`${name}_`) && pattern.test(entry));
    return join(folder, file);
  };
  apt('update');

  return {
    /** Downloads a source package, and returns the path of its upstream archive. */
    sources(name) {
      apt('source', '--only-source', '--download-only', '--tar-only', name);
      return downloaded(name, /\.orig\.tar\.\w+$/);
    },
    /** Unpacks a binary package, and returns the path of its `usr` folder. */
    unpack(name, packageArch) {
      apt('download', `${name}:${debianName(packageArch)}`);
      run('dpkg-deb', ['--extract', downloaded(name, /\.deb$/), join(folder, name)]);
      return join(folder, name, 'usr');
    },
  };
}
