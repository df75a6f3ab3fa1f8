import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import styles from './catalogue.css?inline';
import { Catalogue } from './catalogue.js';

createRoot(document.querySelector('#catalogue')!).render(
  <StrictMode>
    <style>{styles}</style>
    <Catalogue />
  </StrictMode>,
);
