module.exports = require('./lab').prepareLab;
