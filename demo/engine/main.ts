// The page's only full copy of Strux. Every other bundle on the page is a guest of this engine.
import 'strux/core';
