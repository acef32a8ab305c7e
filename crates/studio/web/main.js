// Starts the page.

import { startingFile } from './api.js';
import { setUpBoard } from './canvas/board.js';
import { setUpTools } from './canvas/tools.js';
import { setUpCommands } from './commands.js';
import { attempt, tell } from './dom.js';
import { keepDrafts } from './draft.js';
import { setUpFiles } from './files.js';
import { setUpFrame } from './panels/frame.js';
import { setUpInspector } from './panels/inspector.js';
import { setUpNetwork } from './panels/network.js';
import { setUpPlayer } from './panels/player.js';
import { setUpResult } from './panels/result.js';
import { setUpSolving } from './solving.js';
import { replace, state, update } from './store.js';

setUpBoard();
setUpTools();
setUpFrame();
setUpInspector();
setUpNetwork();
setUpResult();
setUpPlayer();
setUpSolving();
setUpFiles();
setUpCommands();

await attempt(async () => {
  const file = (await startingFile())?.document;
  if (file) replace(file);
  if (await keepDrafts(file)) tell(`Your unsaved work is back.${file ? ' Undo returns to the file.' : ''}`);
  update({ isWelcome: state.file === 0 });
});
document.body.inert = false;
