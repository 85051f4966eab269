// The package is an ES module, which Jest cannot load. So in tests that run in process, Node's own loader does.
const { pathToFileURL } = require('node:url');
const { constants, runInThisContext } = require('node:vm');

const load = () =>
  runInThisContext('import("music-metadata")', {
    filename: pathToFileURL(__filename).href,
    importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
  });

exports.parseFile = async (...args) => (await load()).parseFile(...args);
exports.parseStream = async (...args) => (await load()).parseStream(...args);
